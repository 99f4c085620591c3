/* Order statistics, against a sort. */
#include "core/base/random.h"
#include "core/base/rank.h"
#include "tests/support/support.h"

TEST(each_rank_is_that_of_the_sorted_values) {
  enum { MOST = 40 };
  for (int count = 1; count <= MOST; count++)
    for (int rank = 0; rank < count; rank++) {
      double values[MOST], sorted[MOST];
      const unsigned kinds = rank % 2 ? 3 : 1000; /* many ties, or few */
      for (int i = 0; i < count; i++)
        values[i] = sorted[i] = (double)(random_mix((count * MOST + rank) * MOST + i) % kinds);
      qsort(sorted, count, sizeof *sorted, compare_doubles);
      assert_near(value_of_rank(values, count, rank), sorted[rank], 0);
      for (int i = 0; i < count; i++)
        assert_true(i < rank ? values[i] <= sorted[rank] : values[i] >= sorted[rank]);
    }
}

RUN_TESTS(T(each_rank_is_that_of_the_sorted_values))
