#include "api/options.h"

enum {
  STILL = FOR_RENDER | FOR_COMPARE,
  PLANE = STILL | FOR_ANIMATE | FOR_EXPLORE,
  DRAWN = PLANE | FOR_STRIP,
  EQUATION = DRAWN | FOR_SOLVE,
  ORBIT = FOR_SOLVE | FOR_ENTROPY,
  ITERATED = EQUATION | FOR_ENTROPY,
  ALL = ITERATED | FOR_LIST,
  FIGURED = STILL | FOR_STRIP | FOR_SOLVE,
  WRITTEN = DRAWN & ~FOR_EXPLORE, /* the explorer's page chooses its own size and outputs */
};

#define NAMED(name) name, "--" name

/* clang-format off */
const struct option OPTIONS[OPTION_COUNT] = {
  [OPT_POLY] = {NAMED("poly"), "P", EQUATION, STORED, "a polynomial in z or x, expanded or not", "Equation"},
  [OPT_FUNC] = {NAMED("func"), "F", EQUATION, STORED, "any analytic formula, such as \"z*exp(z) = 1\""},
  [OPT_ROOTS] = {NAMED("roots"), "LIST", EQUATION, STORED, "the polynomial with these roots: \"1, i, -1\""},
  [OPT_COEFFS] = {NAMED("coeffs"), "LIST", EQUATION, STORED, "or with these coefficients, highest power first"},
  [OPT_MAP] = {NAMED("map"), "FORMULA", FOR_RENDER | FOR_ANIMATE | FOR_EXPLORE, STORED, "no equation: iterates z -> FORMULA, and shows its attractors"},
  [OPT_SET] = {NAMED("set"), "NAME=VALUE", ITERATED, STORED | REPEATS, "a named constant; repeatable"},

  [OPT_ORDER] = {NAMED("order"), "K", ITERATED, STORED, "1 is Newton (default), 2 is Halley; converges with order K+1", "Iteration"},
  [OPT_METHOD] = {NAMED("method"), "M", ITERATED, STORED, "proposed (default), householder, or one of 'basins list methods'"},
  [OPT_STEP] = {NAMED("step"), "FORMULA", ITERATED, STORED | A_FILE, "your own iteration, such as \"z - f/f'\", or @FILE"},
  [OPT_RELAX] = {NAMED("relax"), "A", ITERATED, STORED, "multiplies each step by the complex number A"},
  [OPT_BEFORE] = {NAMED("before"), "D", ITERATED, STORED, "with memory, the earlier starts are z+D, z+2D, ...; default 1/100"},
  [OPT_MAX_ITER] = {NAMED("max-iter"), "N", ITERATED, STORED, "the step limit; by default it suits the equation and the view"},
  [OPT_TOL] = {NAMED("tol"), "T", DRAWN, STORED, "the absolute tolerance; by default each root has its own"},
  [OPT_STOP] = {NAMED("stop"), "root|step|residual", DRAWN, STORED | CHOICE, "stop within T of a root (default), at a step of T, or at |f| < T"},
  [OPT_ITERATIONS] = {NAMED("iterations"), "N", ITERATED, STORED, "takes N steps; a picture then shows the nearest root"},
  [OPT_PRECISION] = {NAMED("precision"), "BITS", ITERATED, STORED, "auto (default), double, or a number of bits"},

  [OPT_ATTRACTORS] = {NAMED("attractors"), NULL, PLANE, STORED, "also colours attracting cycles, other fixed points and infinity", "Dynamics"},
  [OPT_PLANE] = {NAMED("plane"), "NAME", PLANE, STORED, "a parameter plane: the pixel is this constant, or relax"},

  [OPT_CENTER] = {NAMED("center"), "Z", PLANE, STORED, "the middle of the picture; by default it frames the roots", "View"},
  [OPT_SPAN] = {NAMED("span"), "S", PLANE, STORED, "its width along the real axis, such as 4 or 1e-100"},
  [OPT_VIEW] = {NAMED("view"), "X0,X1,Y0,Y1", PLANE, STORED, "both at once, by the edges"},
  [OPT_SURVEY] = {NAMED("survey"), "Z,S[,WxH]", PLANE, STORED, "keeps the colours of the view with this centre and span"},
  [OPT_SNAP] = {NAMED("snap"), NULL, PLANE, 0, "moves the centre onto a basin boundary nearby, and prints it"},
  [OPT_SIZE] = {NAMED("size"), "N", WRITTEN | FOR_SOLVE, STORED, "pixels: N or WxH"},
  [OPT_GRID] = {NAMED("grid"), "centers|nodes", PLANE, STORED | CHOICE, "samples pixel centres (default), or both ends as linspace does"},
  [OPT_ROTATE] = {NAMED("rotate"), "DEGREES", PLANE, STORED, "turns the picture anticlockwise"},
  [OPT_SPHERE] = {NAMED("sphere"), NULL, PLANE, STORED, "draws the Riemann sphere, with infinity at its north pole"},
  [OPT_TILT] = {NAMED("tilt"), "DEGREES", PLANE, STORED, "from the sphere's middle to infinity; default 50, and 180 faces the centre"},

  [OPT_AA] = {NAMED("aa"), "N", PLANE, STORED, "N x N samples where a pixel needs them; default 3, and 1 is off", "Look"},
  [OPT_SHADE] = {NAMED("shade"), "smooth|steps|flat|distance|relief|angle|trap", PLANE, STORED | CHOICE, "how a basin is shaded; default smooth"},
  [OPT_STRENGTH] = {NAMED("strength"), "S", PLANE, STORED, "of the shading, from 0 to 4; default 1"},
  [OPT_LINE_WIDTH] = {NAMED("line-width"), "W", PLANE, STORED, "of --shade distance, in pixels; default a thousandth of the side"},
  [OPT_LIGHT] = {NAMED("light"), "DEGREES", PLANE, STORED, "where a relief or a sphere is lit from; default 135, the upper left"},
  [OPT_GLOSS] = {NAMED("gloss"), "G", PLANE, STORED, "their highlights, from 0 to 1; default 0.5"},
  [OPT_ANGLE] = {NAMED("angle"), "cells|stripes", PLANE, STORED | CHOICE, "how --shade angle shows the way an orbit arrives; default cells"},
  [OPT_TRAP] = {NAMED("trap"), "cross|point|line|circle", PLANE, STORED | CHOICE, "the shape that --shade trap lights orbits near; default cross"},
  [OPT_TRAP_CENTER] = {NAMED("trap-center"), "Z", PLANE, STORED, "its middle; default 0"},
  [OPT_TRAP_SIZE] = {NAMED("trap-size"), "R", PLANE, STORED, "its size; by default a circle lies just outside the roots"},
  [OPT_PALETTE] = {NAMED("palette"), "P", DRAWN, STORED | A_FILE, "one of 'basins list palettes', \"#rrggbb,teal,...\", or a file"},
  [OPT_OFFSET] = {NAMED("palette-offset"), "T", PLANE, STORED, "starts this share of the way along the palette"},
  [OPT_REPEATS] = {NAMED("palette-repeats"), "N", PLANE, STORED, "runs through it N times, with --color-by steps"},
  [OPT_REVERSE] = {NAMED("palette-reverse"), NULL, PLANE, STORED, "runs through it backwards"},
  [OPT_COLOR_BY] = {NAMED("color-by"), "root|steps", PLANE, STORED | CHOICE, "what picks a colour from the palette; default root"},
  [OPT_NO_ROOT] = {NAMED("no-root"), "COLOR", PLANE, STORED, "for starts that reach no root: #rrggbb, a CSS name, transparent"},
  [OPT_BIT_DEPTH] = {NAMED("bit-depth"), "8|16", FOR_RENDER | FOR_ANIMATE, STORED | CHOICE, "bits for each channel; default 8"},
  [OPT_DITHER] = {NAMED("dither"), "auto|on|off", PLANE, STORED | CHOICE, "hides 8-bit banding; auto is on above 2400 pixels"},
  [OPT_DPI] = {NAMED("dpi"), "N", FIGURED, STORED, "pixels an inch, which sets the printed size"},
  [OPT_WIDTH] = {NAMED("width"), "LENGTH", FIGURED, STORED, "the printed width, such as 85mm or 3.5in; the type stays legible"},

  [OPT_AXES] = {NAMED("axes"), NULL, FOR_RENDER, STORED, "draws coordinates, a title and a legend of roots", "Figure"},
  [OPT_TITLE] = {NAMED("title"), "T", FIGURED, STORED, "the title; by default the equation and the method"},
  [OPT_LABEL] = {NAMED("label"), "T", FOR_RENDER | FOR_ANIMATE, STORED, "a line of text on the picture itself"},
  [OPT_MARK_ROOTS] = {NAMED("mark-roots"), NULL, STILL, STORED, "marks each root in view"},
  
  [OPT_ORBIT] = {NAMED("orbit"), "Z", STILL, STORED | REPEATS, "draws the numbered iterates from Z; repeatable"},
  [OPT_COST] = {NAMED("cost"), NULL, FOR_COMPARE, STORED, "instead of basins, plots the measured time of a step against the order"},

  [OPT_RANGE] = {NAMED("range"), "A,B", FOR_STRIP, STORED, "the interval; by default it frames the real roots", "Orbits"},
  [OPT_POINTS] = {NAMED("points"), "N", FOR_STRIP, STORED, "starts, at the midpoints of N equal cells; default 2000"},
  [OPT_START] = {NAMED("start"), "Z", ORBIT | PLANE, STORED, "the first iterate; with --plane, a list in place of the critical points"},
  
  [OPT_DIGITS] = {NAMED("digits"), "D", ORBIT, STORED, "significant digits of the result; default 50"},

  [OPT_Q] = {NAMED("q"), "Q", FOR_ENTROPY, 0, "the size of the alphabet, 2 or more; default 2", "Entropy"},
  [OPT_Y] = {NAMED("y"), "Y", FOR_ENTROPY, 0, "solves H_q(x) = Y, for Y from 0 to 1"},
  [OPT_RATE] = {NAMED("rate"), "R", FOR_ENTROPY, 0, "solves H_q(x) = 1 - R: the Gilbert-Varshamov relative distance"},
  [OPT_LENGTH] = {NAMED("length"), "N", FOR_ENTROPY, 0, "also gives the distance floor(N x) of a code of this length"},
  [OPT_GUESS] = {NAMED("guess"), "f|g|y", FOR_ENTROPY, CHOICE, "the paper's first guess to start from; by default the best"},

  [OPT_FRAMES] = {NAMED("frames"), "N", FOR_ANIMATE, 0, "the number of frames; default 90", "Film"},
  [OPT_ZOOM_TO] = {NAMED("zoom-to"), "S", FOR_ANIMATE, 0, "zooms at an even pace from --span to this one"},
  [OPT_SWEEP] = {NAMED("sweep"), "NAME=A..B", FOR_ANIMATE, REPEATS, "moves a constant, or an option such as order or iterations; repeatable"},
  [OPT_THROUGH] = {NAMED("through"), "NEXT.png", FOR_ANIMATE, A_FILE | REPEATS, "goes on to the view and numbers of this picture; repeatable"},
  [OPT_EASE] = {NAMED("ease"), "none|in|out|both", FOR_ANIMATE, CHOICE, "starts or ends each move gently; default none"},
  [OPT_CAPTION] = {NAMED("caption"), NULL, FOR_ANIMATE, 0, "writes what moves, and its value, on each frame"},
  [OPT_FPS] = {NAMED("fps"), "N", FOR_ANIMATE, 0, "frames a second in a video; default 30"},
  [OPT_RESUME] = {NAMED("resume"), NULL, FOR_ANIMATE, 0, "keeps the numbered frames that these settings have made already"},

  [OPT_PORT] = {NAMED("port"), "N", FOR_EXPLORE, 0, "the port on this machine; by default 24576, or any that is free", "Explorer"},
  [OPT_NO_OPEN] = {NAMED("no-open"), NULL, FOR_EXPLORE, 0, "prints the address, and opens no browser"},

  [OPT_OUTPUT] = {NAMED("output"), "FILE", WRITTEN | FOR_LIST | FOR_SOLVE, A_FILE, "a .png, .jpg, .pdf or .svg, or - for a pipe; a film is .mp4, .webm, .gif or f%04d.png", "Output"},
  [OPT_JSON] = {NAMED("json"), NULL, ITERATED & ~FOR_EXPLORE, 0, "prints the results as one JSON object"},
  [OPT_DATA] = {NAMED("data"), "FILE", FOR_RENDER, A_FILE, "writes each pixel's root and steps as a NumPy file"},
  [OPT_CSV] = {NAMED("csv"), "FILE", FOR_STRIP, A_FILE, "writes each start's last iterate, root and distance"},
  [OPT_TABLE] = {NAMED("table"), "FILE", FOR_COMPARE, A_FILE | REPEATS, "writes the statistics as .csv, .md or .tex; repeatable"},
  [OPT_COLUMNS] = {NAMED("columns"), "LIST", FOR_COMPARE, 0, "the tables' columns, such as method,mean-steps,entropy; or all"},
  [OPT_STATS] = {NAMED("stats"), NULL, STILL, 0, "adds steps, cycles, basin entropy and box dimension"},
  [OPT_VERIFY] = {NAMED("verify"), "N", FOR_RENDER, 0, "checks N pixels again, one by one, at a higher precision"},
  [OPT_COMPRESS] = {NAMED("compress"), "fast|best", WRITTEN, CHOICE, "PNG compression; default fast"},

  [OPT_FROM] = {NAMED("from"), "OLD.png", DRAWN | FOR_SOLVE, A_FILE, "starts from the settings in a picture; other options win", "Other"},
  [OPT_THREADS] = {NAMED("threads"), "N", DRAWN, 0, "default: one for each core, within any CPU quota"},
  [OPT_QUIET] = {NAMED("quiet"), NULL, ITERATED, 0, "no summary and no progress bar; warnings still show"},
  [OPT_HELP] = {NAMED("help"), NULL, ALL, 0, "shows this help"},
  [OPT_VERSION] = {NAMED("version"), NULL, ALL, 0, "shows the version"},
};
/* clang-format on */
