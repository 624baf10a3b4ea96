#include <stdlib.h>

#include "platform/system.h"
#include "support.h"

int main(void)
{
    static const struct {
        const char *name;
        void (*add)(TCase *tests);
    } cases[] = {
        {"number", number_tests}, {"engine", engine_tests},     {"property", property_tests},
        {"script", script_tests}, {"scenario", scenario_tests}, {"vcd", vcd_tests},
        {"scope", scope_tests},   {"timer", timer_tests},       {"projector", projector_tests},
        {"table", table_tests},   {"compare", compare_tests},   {"ui", ui_tests},
    };
    system_begin();
    Suite *suite = suite_create("sharkfin");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        TCase *tests = tcase_create(cases[i].name);
        tcase_set_timeout(tests, 120);
        cases[i].add(tests);
        suite_add_tcase(suite, tests);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
