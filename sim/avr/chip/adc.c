/* The ADC, with the timing of the datasheet's table "ADC conversion time". */
#include "avr/chip/peripheral.h"

enum { ADCL = 0x78, ADCH = 0x79, ADCSRA = 0x7a, ADCSRB = 0x7b, ADMUX = 0x7c, EIFR = 0x3c };
enum { ADEN = 0x80, ADSC = 0x40, ADATE = 0x20, ADIF = 0x10, ADIE = 0x08, ADLAR = 0x20 };
enum { ADC_VECTOR = 21, PRADC = 0x01 };
enum { CHANNEL_TEMPERATURE = 8, CHANNEL_BANDGAP = 14 };
enum { REFERENCE_AREF = 0, REFERENCE_INTERNAL = 3 };
enum { FREE_RUNNING = 0, TRIGGER_COMPARATOR = 1, TRIGGER_INT0 = 2, TRIGGER_TIMER1 = 5 };

/* A trigger passes through the synchroniser first. */
enum { TRIGGER_CYCLES = 3 };

#define BANDGAP_VOLTS 1.1
#define SENSOR_VOLTS_AT_25C 0.314

/* From the start, in halves of the ADC's clock. */
typedef struct {
    uint64_t sample, done;
} ConversionTime;

static const ConversionTime first_time = {27, 50}, usual_time = {3, 26}, triggered_time = {4, 27};

static uint64_t clock_cycles(const Chip *chip)
{
    return later(2, UINT64_C(1) << (chip->state.registers[ADCSRA] & 7));
}

static unsigned trigger_source(const Chip *chip)
{
    return chip->state.registers[ADCSRB] & 7;
}

static void begin(Chip *chip, uint64_t start, ConversionTime time)
{
    Adc *adc = &chip->state.adc;
    time = adc->has_converted ? time : first_time;
    adc->has_converted = true;
    adc->has_sample = false;
    adc->selection = chip->state.registers[ADMUX];
    adc->start = start;
    adc->done = start + time.done * clock_cycles(chip) / 2;
    chip->state.due[PERIPHERAL_ADC] = start + time.sample * clock_cycles(chip) / 2;
    put_bits(chip, ADCSRA, ADSC, true);
}

static bool is_ready(const Chip *chip)
{
    return (chip->state.registers[ADCSRA] & (ADEN | ADSC)) == ADEN;
}

/* On the next edge of its clock. */
void adc_start(Chip *chip)
{
    const uint64_t phase = (chip->cycle - chip->state.adc.clock_start) % clock_cycles(chip);
    if (is_ready(chip))
        begin(chip, chip->cycle - phase + clock_cycles(chip), usual_time);
}

static bool trigger_flag(const Chip *chip)
{
    static const TimerFlag flags[8] = {
        [3] = TIMER_MATCH_A, TIMER_OVERFLOW, TIMER_MATCH_B, TIMER_OVERFLOW, TIMER_CAPTURE};
    const unsigned source = trigger_source(chip);
    if (source <= TRIGGER_INT0)
        return source == TRIGGER_INT0 && has_bits(chip, EIFR, 1);
    return chip->state.timers[source >= TRIGGER_TIMER1].flags >> flags[source] & 1;
}

/* It is the flag's rise that counts, and that restarts the prescaler. */
void adc_see_trigger(Chip *chip)
{
    Adc *adc = &chip->state.adc;
    const bool rose = trigger_flag(chip) && !adc->trigger;
    adc->trigger = trigger_flag(chip);
    if (rose && is_ready(chip)) {
        adc->clock_start = chip->cycle + TRIGGER_CYCLES;
        begin(chip, adc->clock_start, triggered_time);
    }
}

static double channel_volts(Chip *chip, unsigned channel)
{
    const Wiring *wiring = &chip->wiring;
    if (channel == CHANNEL_TEMPERATURE) {
        warnings_add(wiring->warnings, "the temperature sensor is not modelled; it always gives "
                                       "the datasheet's value for 25 \u00b0C");
        return SENSOR_VOLTS_AT_25C;
    }
    if (channel >= UNO_ANALOG_COUNT)
        return channel == CHANNEL_BANDGAP ? BANDGAP_VOLTS : 0;

    const size_t pin = UNO_FIRST_ANALOG + channel;
    const double volts = wiring->volts(wiring->context, pin, chip->cycle);
    chip->history.pins[pin].was_converted = true;
    if (!isnan(volts))
        return volts;
    return (chip->pins.driven_high | chip->pins.pull_ups) >> pin & 1 ? wiring->supply : 0;
}

static double reference_volts(Chip *chip, unsigned reference)
{
    const Wiring *wiring = &chip->wiring;
    if (reference == REFERENCE_INTERNAL)
        return BANDGAP_VOLTS;
    const double aref =
        reference == REFERENCE_AREF ? wiring->volts(wiring->context, UNO_AREF, chip->cycle) : NAN;
    return isnan(aref) ? wiring->supply : aref;
}

static void take_sample(Chip *chip)
{
    Adc *adc = &chip->state.adc;
    const double rounding = 1e-9; /* a voltage that is meant to lie on a step counts as on it */
    const double share =
        channel_volts(chip, adc->selection & 0x0f) / reference_volts(chip, adc->selection >> 6);
    adc->sample = (uint16_t)lesser(greater(0, floor(1024 * share + rounding)), 1023);
    adc->has_sample = true;
    chip->state.due[PERIPHERAL_ADC] = adc->done;
}

static void happen(Chip *chip)
{
    Adc *adc = &chip->state.adc;
    if (!adc->has_sample) {
        take_sample(chip);
        return;
    }
    if (!adc->is_locked)
        adc->result = adc->sample;
    put_bits(chip, ADCSRA, ADIF, true);
    put_bits(chip, ADCSRA, ADSC, false);
    if (has_bits(chip, ADCSRA, ADATE) && trigger_source(chip) == FREE_RUNNING)
        begin(chip, chip->cycle, usual_time);
}

static uint8_t read(Chip *chip, uint8_t address)
{
    Adc *adc = &chip->state.adc;
    const unsigned word = (unsigned)adc->result << (has_bits(chip, ADMUX, ADLAR) ? 6 : 0);
    if (address != ADCL && address != ADCH)
        return chip->state.registers[address];
    adc->is_locked = address == ADCL;
    return (uint8_t)(address == ADCL ? word : word >> 8);
}

static void write_control(Chip *chip, uint8_t value)
{
    if (!has_bits(chip, ADCSRA, ADEN))
        chip->state.adc.clock_start = chip->cycle;
    write_bits(chip, ADCSRA, value, 0xff & ~(ADSC | ADIF), ADIF);
    if (!(value & ADEN)) {
        put_bits(chip, ADCSRA, ADSC, false);
        chip->state.adc.has_converted = false;
        chip->state.due[PERIPHERAL_ADC] = NEVER;
    }
    if (value & ADSC)
        adc_start(chip);
}

static bool write(Chip *chip, uint8_t address, uint8_t value)
{
    Adc *adc = &chip->state.adc;
    if (address == ADCSRA)
        write_control(chip, value);
    else
        chip->state.registers[address] = value;
    if (address == ADMUX &&
        chip->cycle < adc->start) /* it is locked only once the conversion begins */
        adc->selection = value;

    const bool awaited = adc->awaits_trigger;
    adc->awaits_trigger = has_bits(chip, ADCSRA, ADATE) && trigger_source(chip) != FREE_RUNNING;
    if (!awaited)
        adc->trigger = trigger_flag(chip);
    if (adc->awaits_trigger && trigger_source(chip) == TRIGGER_COMPARATOR)
        warnings_add(chip->wiring.warnings,
                     "the analog comparator is not modelled, so it never triggers the ADC");
    return true;
}

static uint32_t requests(const Chip *chip)
{
    return has_bits(chip, ADCSRA, ADIF | ADIE) ? VECTOR(ADC_VECTOR) : 0;
}

static void acknowledge(Chip *chip, UNUSED size_t vector)
{
    put_bits(chip, ADCSRA, ADIF, false);
}

const Peripheral adc_peripheral = {
    {ADCL, ADCH, ADCSRA, ADCSRB, ADMUX},
    PRADC,
    VECTOR(ADC_VECTOR),
    .read = read,
    .write = write,
    .happen = happen,
    .requests = requests,
    .acknowledge = acknowledge,
};
