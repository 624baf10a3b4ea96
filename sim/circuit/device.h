/* Things that a pin drives directly, and that average it as an RC does.
 *
 * Each relaxes towards its drive with a time T_R. So the engine runs it as one stage of that τ,
 * and a mapping turns the volts into the device's own unit. */
#pragma once

typedef enum { DEVICE_NONE, DEVICE_LED, DEVICE_FAN, DEVICE_RELAXATION } DeviceKind;

typedef struct {
    DeviceKind kind;
    double forward, resistance; /* of an LED, and all that is in series with it */
    double stall;               /* the duty below which a fan stands still */
} Device;

/* An LED at a duty, beside the same light from a potentiometer in series. */
typedef struct {
    double peak_current, mean_current;
    double supplied, efficiency; /* mean watts, and the share of them that reaches the LED */
    double potentiometer;        /* the ohms that it adds; infinite at no duty */
    double potentiometer_heat;   /* watts */
} Dimming;

Dimming device_dimming(const Device *led, double supply, double duty);

/* What a period of `ratio` times T_R means for smoothness, in a few words. */
const char *device_smoothness(DeviceKind kind, double ratio);

/* What the model takes for granted, as a sentence. */
const char *device_assumptions(DeviceKind kind);
