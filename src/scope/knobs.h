/* The ways of turning a view's knobs: by clicks, by slider and by typing. */
#pragma once

#include "scope/view.h"

/* Each of these returns a few words on what came of it. */
Label knobs_turn(View *view, Knob knob, int clicks);
Label knobs_slide(View *view, Knob knob, double place);

/* As its slider has them. */
const char *knobs_title(const View *view, Knob knob);
Label knobs_label(const View *view, Knob knob);

/* Takes "r 4k7" or "duty=25%", or a value alone if its unit says which: "100nF", "25%". */
bool knobs_type(View *view, const char *text, Label *outcome, Error *error);

/* As knobs_type takes it. */
const char *knobs_name(const View *view, Knob knob);

/* The knob of a panel's slider. */
Knob knobs_of_slider(const View *view, size_t slider);
void knobs_describe(const View *view, Panel *panel);

/* A knob whose slider runs over `decades` to either side of the value. */
KnobState knobs_make(double value, double decades);

/* Gives the view a knob for each of the circuit's values, or brings those up to date. A filter also
 * has one for all its resistors together, one for its capacitors, and one for any inductors. */
void knobs_show_circuit(View *view, const Circuit *circuit, double decades, bool is_fine);

/* Changes one value; or the first of a kind, with the others in proportion. */
void knobs_set_part(Circuit *circuit, Knob knob, double value);
