#include "circuit/device.h"

Dimming device_dimming(const Device *led, double supply, double duty)
{
    const double peak = (supply - led->forward) / led->resistance;
    const double mean = duty * peak;
    return (Dimming){
        .peak_current = peak,
        .mean_current = mean,
        .supplied = supply * mean,
        .efficiency = led->forward / supply,
        .potentiometer = led->resistance * (1 / duty - 1),
        .potentiometer_heat = (supply - led->forward) * (1 - duty) * mean,
    };
}

/* At half duty the ripple is tanh(T/4T_R) of the full scale: 2.5 % and 24 % at these bounds. */
const char *device_smoothness(DeviceKind kind, double ratio)
{
    if (ratio <= 0.1)
        return kind == DEVICE_LED ? "the light looks steady" : "it runs smoothly";
    if (ratio <= 1)
        return kind == DEVICE_LED ? "the light looks steady, but may flicker when it moves"
                                  : "it averages the pulses, with a ripple that shows";
    return kind == DEVICE_LED ? "the eye sees it flicker" : "it follows each pulse";
}

const char *device_assumptions(DeviceKind kind)
{
    static const char *const sentences[] = {
        [DEVICE_NONE] = "",
        [DEVICE_LED] = "a fixed forward voltage, and light in proportion to current",
        [DEVICE_FAN] = "an ideal transistor, and speed in proportion to the drive above the stall",
        [DEVICE_RELAXATION] = "one relaxation time, the same going up as coming down",
    };
    return sentences[kind];
}
