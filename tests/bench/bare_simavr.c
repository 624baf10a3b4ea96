/* libsimavr as it comes, running an ELF file for some seconds: the peer of the firmware benchmark.
 */
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdlib.h>

int main(int count, char **arguments)
{
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (count != 3 || !avr || avr_init(avr) != 0 || elf_read_firmware(arguments[1], &firmware) != 0)
        return EXIT_FAILURE;
    firmware.frequency = 16000000;
    avr_load_firmware(avr, &firmware);
    const avr_cycle_count_t end = (avr_cycle_count_t)(strtod(arguments[2], NULL) * avr->frequency);
    while (avr->cycle < end)
        if (avr_run(avr) == cpu_Crashed)
            return EXIT_FAILURE;
    return EXIT_SUCCESS;
}
