/* What the scope's own keys do. `amount` is a direction, or says which of several things. */
#pragma once

#include "scope/state.h"

typedef void ScopeAction(Scope *scope, int amount);

ScopeAction action_pause, action_restart, action_slow_motion, action_speed;
ScopeAction action_timebase, action_pan, action_volts, action_position, action_autoset,
    action_layout;
ScopeAction action_trigger_mode, action_trigger_edge, action_cursors, action_next_cursor,
    action_reference;

/* Switches one of the ViewExtras on or off. `amount` is its offset. */
ScopeAction action_extra;

void action_turn(Scope *scope, Knob knob, int clicks);

ScopeAction action_measure; /* the amount is a Measurement */
ScopeAction action_trigger_on_output;
