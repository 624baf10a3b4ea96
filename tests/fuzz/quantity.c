/* Quantities in every unit. What is read must be finite, and read the same once it is written. */
#include "base/quantity.h"

#include <math.h>
#include <stdlib.h>

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (Unit unit = UNIT_NONE; unit <= UNIT_FARAD; unit++) {
        Error error = {""};
        double value;
        double again;
        if (!quantity_parse((Slice){(const char *)data, (const char *)data + size}, unit, &value,
                            &error)) {
            if (!error.message[0])
                abort();
            continue;
        }
        const bool is_usual = fabs(value) > 1e-300 && fabs(value) < 1e300;
        const Label text = quantity_text(value, unit);
        if (!isfinite(value) || !quantity_label(value, unit, 3).text[0] ||
            (is_usual && !(quantity_parse(slice_of(text.text), unit, &again, &error) &&
                           fabs(again / value - 1) < 1e-11)))
            abort();
    }
    return 0;
}
