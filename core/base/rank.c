#include "core/base/rank.h"

/* Hoare's selection: part the values about a pivot, and go on in the part that holds the rank. */
double value_of_rank(double *values, int count, int rank) {
  for (int first = 0, last = count - 1; first < last;) {
    const double pivot = values[rank];
    int low = first, high = last;
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const double swapped = values[low];
      values[low++] = values[high];
      values[high--] = swapped;
    }
    if (high < rank) first = low;
    if (low > rank) last = high;
  }
  return values[rank];
}
