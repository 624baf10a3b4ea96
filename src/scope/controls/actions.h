/* What the keys do. `amount` is a direction, or says which of several things. */
#pragma once

#include "scope/show.h"

typedef void Action(Show *show, int amount);

Action action_pause, action_restart, action_slow_motion, action_speed;
Action action_duty, action_frequency, action_r, action_c, action_type;
Action action_timebase, action_pan, action_volts, action_position, action_autoset, action_layout;
Action action_trigger_mode, action_trigger_edge, action_cursors, action_next_cursor,
    action_reference;
Action action_sound, action_theme, action_screenshot, action_save;
Action action_slide, action_blank, action_full_screen, action_help, action_back_out, action_quit;

/* `amount` is the offset of a flag in ViewExtras. */
Action action_extra;
