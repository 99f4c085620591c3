/* What a job keeps from one picture to the next: its model, its plan and its outcomes. */
#include "api/library/call.h"

/* Without a survey of its own, the picture is to keep the colours that the model has. */
static bool serves_view(const struct kept_scene *kept, const struct options *options,
                        const struct view_settings *settings) {
  const struct model *model = &kept->scene.model;
  const bool has_survey = settings->survey.span.formula;
  if (model_depends_on_survey(model)) {
    if (!has_survey) return true;
    if (!options_agree(&kept->options, options, OPT_SURVEY, OPT_SURVEY)) return false;
  }
  if (!settings->center.formula || !settings->span.formula) return true;
  AUTO(view) view = view_new(settings);
  if (!has_survey) return model_suits(model, &view, &view);
  AUTO(view) surveyed = view_of_survey(settings);
  return model_suits(model, &view, &surveyed);
}

/* A polynomial's irrational constants were rounded for the first view, and a function's landmarks
 * were sought round it. */
static bool serves(const struct kept_scene *kept, const struct options *options,
                   const struct view_settings *view) {
  const long rounded = kept->scene.settings.problem.equation.rounded_bits;
  return options_agree(&kept->options, options, OPT_START, OPT_START) &&
         options_agree(&kept->options, options, OPT_POLY, OPT_PLANE) &&
         (!kept->scene.settings.problem.counted || kept->scene.model.catalog.complete) &&
         (!rounded || view_bits(view) <= rounded) && serves_view(kept, options, view);
}

/* What the new view leaves open stays as it was. */
static bool change_view(struct scene *scene, const struct view_settings *settings,
                        struct reader *reader) {
  struct view view = view_new(settings);
  if (!view.has_center || !view.has_span) view_follow(&view, &scene->view);
  view_clear(&scene->view);
  scene->view = view;
  scene->seconds = 0;
  palette_clear(&scene->settings.look.palette);
  scene->settings.look = (struct look){0};
  return read_appearance(&scene->settings, reader) && check_appearance(&scene->settings, reader);
}

static struct scene *call_scene(struct call *call) {
  basins_job *job = call->job;
  struct view_settings view;
  if (job->kept && !read_view(&view, &call->reader, DEFAULT_SIDE)) return NULL;
  if (job->kept && serves(job->kept, &call->options, &view))
    return change_view(&job->kept->scene, &view, &call->reader) ? &job->kept->scene : NULL;
  kept_scene_free(job->kept);
  job->kept = NULL;
  struct kept_scene *kept = memory_new(1, sizeof *kept);
  struct reader reader;
  kept->options = options_copy(&call->options);
  if (reader_init(&reader, &kept->options, &kept->scene.settings.numbers, &job->error) &&
      read_scene(&kept->scene.settings, &reader, DEFAULT_SIDE) &&
      scene_prepare(&kept->scene, &job->error))
    return &(job->kept = kept)->scene;
  kept_scene_free(kept);
  return NULL;
}

/* Whether the last picture has the starts that these options ask for, and noted of them whatever
 * the new look needs. */
static bool has_samples(const struct kept_scene *kept, const struct options *options) {
  const enum watch_kind watch = kept->scene.settings.plan.watch;
  const bool has_marks =
      !watch || (watch == kept->watch &&
                 options_agree(&kept->pictured, options, OPT_TRAP_CENTER, OPT_TRAP_SIZE));
  return kept->picture.settings && has_marks &&
         options_agree(&kept->pictured, options, OPT_CENTER, OPT_AA);
}

struct picture *call_picture(struct call *call, struct memo **memo) {
  struct scene *scene = call_scene(call);
  if (!scene) return NULL;
  struct kept_scene *kept = call->job->kept;
  const struct look *look = &scene->settings.look;
  picture_erase(&kept->picture);
  if (!has_samples(kept, &call->options)) {
    plan_clear(&kept->picture.plan);
    kept->picture = (struct picture){0};
    options_clear(&kept->pictured);
    kept->pictured = options_copy(&call->options);
    kept->watch = scene->settings.plan.watch;
    kept->has_memo = false;
    if (!picture_plan(&kept->picture, scene, &call->job->error)) {
      kept->picture.settings = NULL;
      return NULL;
    }
  }
  if (!memo || !call->job->keeps_model || look_extras(look)) return &kept->picture;
  if (!kept->has_memo || !kept->memo.whole)
    kept->has_memo = memo_reset(&kept->memo, &kept->picture.plan, look_finer_samples(look));
  *memo = kept->has_memo ? &kept->memo : NULL;
  return &kept->picture;
}
