/* The least that an exact engine could do: one expm1 for each edge of a looping ramp, and nothing
 * measured.
 *
 *   bare-engine PERIODS PERIOD TAU PERIODS_A_RAMP   prints the final voltage */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments)
{
    if (count != 5)
        return EXIT_FAILURE;
    const long periods = strtol(arguments[1], NULL, 10);
    const double x = strtod(arguments[2], NULL) / strtod(arguments[3], NULL);
    const long ramp = strtol(arguments[4], NULL, 10);
    double volts = 0;
    for (long k = 0, place = 0; k < periods; k++, place = place + 1 < ramp ? place + 1 : 0) {
        const double duty = 0.1 + 0.8 * (double)place / (double)ramp;
        volts -= (5 - volts) * expm1(-duty * x);
        volts += volts * expm1((duty - 1) * x);
    }
    printf("%.17g\n", volts);
    return EXIT_SUCCESS;
}
