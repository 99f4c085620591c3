#include "render/pipeline.h"

#include <omp.h>
#include <stdlib.h>

#include "core/memory.h"

enum { SLOTS_PER_THREAD = 3 };

struct slot {
  struct band band;
  struct packed packed;
  bool ready;
};

struct queue {
  const struct pipeline *pipeline;
  int band_rows, band_count;
  size_t row_bytes;
  struct slot *slots; /* band i uses slot i modulo their count */
  int slot_count;
  pthread_mutex_t lock; /* guards the rest */
  pthread_cond_t moved;
  int taken, delivered;
  bool delivering, failed;
  struct error *error;
};

/* It must not depend on the threads, or the file would. */
static int choose_band_rows(const struct plan *plan) {
  const struct view *view = &plan->view;
  const int most = !plan->use_kernel ? 8 : view->width > 100000 ? 8 : view->width > 4096 ? 32 : 64;
  return max_int(1, min_int(most, view->height / 16));
}

static void stop(struct queue *queue, const struct error *error) {
  if (!queue->failed) *queue->error = *error;
  queue->failed = true;
  atomic_store(&queue->pipeline->plan->course.cancelled, true);
  pthread_cond_broadcast(&queue->moved);
}

static bool deliver(const struct queue *queue, const struct slot *slot, struct error *error) {
  const struct pipeline *pipeline = queue->pipeline;
  if (!pipeline->deliver(pipeline->context, &slot->band, &slot->packed, error)) return false;
  const double done =
      (double)(slot->band.first_row + slot->band.rows) / pipeline->plan->view.height;
  if (host_progress(pipeline->host, done)) return true;
  error_set(error, STATUS_CANCELLED, "cancelled");
  return false;
}

/* Call with the lock held. Whoever finds the next band ready delivers it. */
static void deliver_ready(struct queue *queue) {
  while (!queue->delivering && !queue->failed) {
    struct slot *slot = queue->slots + queue->delivered % queue->slot_count;
    if (!slot->ready) return;
    struct error error;
    queue->delivering = true;
    pthread_mutex_unlock(&queue->lock);
    const bool ok = deliver(queue, slot, &error);
    pthread_mutex_lock(&queue->lock);
    if (!ok) stop(queue, &error);
    queue->delivering = slot->ready = false;
    queue->delivered++;
    pthread_cond_broadcast(&queue->moved);
  }
}

/* Pixels that are packed at once need not outlive the thread's own buffer. */
static bool furnish(struct slot *slot, const struct queue *queue, uint8_t *own_pixels) {
  const struct pipeline *pipeline = queue->pipeline;
  const size_t rows = queue->band_rows;
  if (pipeline->keep_ends && !slot->band.ends)
    slot->band.ends = malloc(rows * pipeline->plan->view.width * 2 * sizeof(int32_t));
  if (pipeline->painter && !slot->packed.bytes)
    slot->packed.bytes = malloc(packer_bound(queue->row_bytes, queue->band_rows));
  slot->band.pixels = pipeline->pack ? own_pixels : slot->packed.bytes;
  return (slot->band.ends || !pipeline->keep_ends) && (slot->packed.bytes || !pipeline->painter);
}

static void work(struct queue *queue, struct tally *tally) {
  const struct pipeline *pipeline = queue->pipeline;
  struct artist *artist = artist_new(pipeline->plan, pipeline->painter, pipeline->detailed);
  struct packer *packer = pipeline->pack
                              ? packer_new(queue->row_bytes, queue->band_rows,
                                           pipeline->painter->pixel_bytes, pipeline->best)
                              : NULL;
  uint8_t *pixels = packer ? malloc(queue->row_bytes * queue->band_rows + 1) : NULL;
  bool ok = artist && (pixels || !pipeline->pack);
  pthread_mutex_lock(&queue->lock);
  while (ok && !queue->failed && queue->taken < queue->band_count) {
    if (queue->taken == queue->delivered + queue->slot_count) {
      pthread_cond_wait(&queue->moved, &queue->lock);
      continue;
    }
    struct slot *slot = queue->slots + queue->taken % queue->slot_count;
    slot->band.first_row = queue->taken++ * queue->band_rows;
    slot->band.rows = min_int(queue->band_rows, pipeline->plan->view.height - slot->band.first_row);
    pthread_mutex_unlock(&queue->lock);
    ok = furnish(slot, queue, pixels);
    if (ok) artist_draw(artist, &slot->band);
    if (ok && packer) ok = packer_pack(&slot->packed, packer, pixels, slot->band.rows);
    pthread_mutex_lock(&queue->lock);
    slot->ready = ok;
    deliver_ready(queue);
  }
  if (!ok) stop(queue, &(struct error){STATUS_FAILED, "out of memory"});
  artist_finish(artist, tally);
  pthread_mutex_unlock(&queue->lock);
  packer_free(packer);
  free(pixels);
}

bool pipeline_run(struct tally *tally, const struct pipeline *pipeline, struct error *error) {
  const struct view *view = &pipeline->plan->view;
  struct queue queue = {pipeline, choose_band_rows(pipeline->plan), .error = error};
  queue.band_count = (view->height + queue.band_rows - 1) / queue.band_rows;
  queue.row_bytes = pipeline->painter ? (size_t)view->width * pipeline->painter->pixel_bytes : 0;
  const int threads = min_int(omp_get_max_threads(), queue.band_count);
  queue.slot_count = SLOTS_PER_THREAD * threads;
  queue.slots = memory_new(queue.slot_count, sizeof *queue.slots);
  pthread_mutex_init(&queue.lock, NULL);
  pthread_cond_init(&queue.moved, NULL);
#pragma omp parallel num_threads(threads)
  work(&queue, tally);
  for (int i = 0; i < queue.slot_count; i++) {
    free(queue.slots[i].band.ends);
    free(queue.slots[i].packed.bytes);
  }
  free(queue.slots);
  pthread_mutex_destroy(&queue.lock);
  pthread_cond_destroy(&queue.moved);
  return !queue.failed;
}
