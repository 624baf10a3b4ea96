/* A sigrok session: a ZIP archive of an INI file, "metadata", and chunks of raw samples. */

#include "base/number.h"
#include "base/quantity.h"
#include "formats/logic.h"
#include "formats/read/archive.h"
#include "formats/read/binary.h"
#include "formats/reader.h"

enum {
    METADATA_LIMIT = 1 << 16,
    PROBE_LIMIT = 256,
    BLOCK = 1 << 16,
    POINT_LIMIT = 200000000, /* edges and analog samples, which are what is kept */
};

#define EXPANDED_LIMIT 8e9

typedef struct {
    zip_t *zip;
    const Progress *progress;
    double expanded, taken; /* bytes: in all, and so far */
    size_t points;

    char metadata[METADATA_LIMIT];
    double rate;
    size_t unit_size;
    Slice logic_member;
    Slice probes[PROBE_LIMIT], analogs[PROBE_LIMIT]; /* names, by their number less one */

    Recorder recorders[PROBE_LIMIT];
    unsigned char last[PROBE_LIMIT / 8];
    uint64_t samples;
    Numbers values;
    unsigned char block[BLOCK];
} Session;

/* Takes whole samples, and returns false if memory runs out. */
typedef bool Take(Session *session, size_t count);

static void note_setting(Session *session, Slice key, Slice value)
{
    Error unused;
    double number;
    const bool analog = slice_skip(&key, "analog");
    if ((analog || slice_skip(&key, "probe")) && number_parse(key, '.', &number) && number >= 1 &&
        number <= PROBE_LIMIT)
        (analog ? session->analogs : session->probes)[(size_t)number - 1] = value;
    else if (slice_equals(key, "samplerate") && quantity_parse(value, UNIT_HERTZ, &number, &unused))
        session->rate = number;
    else if (slice_equals(key, "unitsize") && number_parse(value, '.', &number))
        session->unit_size = (size_t)clamp(number, 0, PROBE_LIMIT);
    else if (slice_equals(key, "capturefile"))
        session->logic_member = value;
}

static bool read_metadata(Session *session, Error *error)
{
    zip_file_t *file = zip_fopen(session->zip, "metadata", 0);
    const zip_int64_t length = file ? zip_fread(file, session->metadata, METADATA_LIMIT) : -1;
    /* libzip tells of a wrong checksum only on the read after the last byte. */
    const bool whole = length >= 0 && zip_fread(file, &(char){0}, 1) == 0;
    if (file)
        zip_fclose(file);
    if (!whole || length == METADATA_LIMIT)
        return FAIL(error, "its metadata is damaged; save the session again");
    size_t devices = 0;
    for (Slice rest = {session->metadata, session->metadata + length}; !slice_is_empty(rest);) {
        Slice line = slice_trim(slice_cut(&rest, '\n'));
        devices += slice_starts(line, "[device");
        const Slice key = slice_trim(slice_cut(&line, '='));
        note_setting(session, key, slice_trim(line));
    }
    if (devices > 1)
        return FAIL(error, "it holds several devices; save each in a session of its own");
    return session->unit_size <= sizeof session->last ||
           FAIL(error, "it has over %d probes; save only those that you need", PROBE_LIMIT);
}

/* Going by what the archive declares, which libzip does not hold it to; read_member does. */
static bool check_size(Session *session, Error *error)
{
    zip_stat_t status;
    for (zip_uint64_t i = 0; zip_stat_index(session->zip, i, 0, &status) == 0; i++)
        session->expanded += (double)status.size;
    return session->expanded <= EXPANDED_LIMIT ||
           FAIL(error, "it expands to %.3g GB, and the limit is %g GB; save a shorter range",
                session->expanded / 1e9, EXPANDED_LIMIT / 1e9);
}

static bool read_member(Session *session, zip_file_t *file, size_t unit, Take *take, Error *error)
{
    for (;;) {
        const zip_int64_t got = zip_fread(file, session->block, BLOCK / unit * unit);
        if (got == 0)
            return true;
        session->taken += (double)got;
        if (got < 0 || (size_t)got % unit != 0 || session->taken > session->expanded)
            return FAIL(error, "its samples are damaged; save the session again");
        if (!take(session, (size_t)got / unit))
            return FAIL_MEMORY(error);
        if (session->points > POINT_LIMIT)
            return FAIL(error, "it has over %d edges and analog samples; save a shorter range",
                        POINT_LIMIT);
        if (!progress_report(session->progress, "reading", session->taken / session->expanded,
                             error))
            return false;
    }
}

static size_t count_chunks(const Session *session, const char *base)
{
    const Label prefix = label_format("%s-", base);
    size_t count = 0;
    const char *name;
    for (zip_uint64_t i = 0; (name = zip_get_name(session->zip, i, 0)); i++)
        count += slice_starts(slice_of(name), prefix.text);
    return count;
}

/* The samples are in one member called `base`, or in "base-1", "base-2" and so on. */
static bool read_chunks(Session *session, const char *base, size_t unit, Take *take, Error *error)
{
    const size_t chunks = count_chunks(session, base);
    for (size_t chunk = chunks > 0; chunk <= chunks; chunk++) {
        const Label name =
            chunk > 0 ? label_format("%s-%zu", base, chunk) : label_format("%s", base);
        zip_file_t *file = zip_fopen(session->zip, name.text, 0);
        if (!file)
            return FAIL(error,
                        "its part \"%s\" is missing or cannot be read; save the session again",
                        name.text);
        const bool read = read_member(session, file, unit, take, error);
        zip_fclose(file);
        if (!read)
            return false;
    }
    return true;
}

static bool note_sample(Session *session, const unsigned char *sample, uint64_t index)
{
    for (size_t probe = 0; probe < 8 * session->unit_size; probe++) {
        const unsigned mask = 1U << probe % 8;
        if (!session->probes[probe].at ||
            (index > 0 && !((sample[probe / 8] ^ session->last[probe / 8]) & mask)))
            continue;
        session->points++;
        if (!recorder_note(&session->recorders[probe], (double)index / session->rate,
                           sample[probe / 8] & mask ? LOGIC_HIGH : LOGIC_LOW))
            return false;
    }
    memcpy(session->last, sample, session->unit_size);
    return true;
}

static bool take_logic(Session *session, size_t count)
{
    enum { STRIDE = 32 };
    const size_t unit = session->unit_size;
    const unsigned char *bytes = session->block;
    for (size_t i = 0; i < count; i++) {
        /* Most samples repeat the one before, so pass over them many at a time. */
        const unsigned char *sample = bytes + i * unit;
        if (i > 0 && i + STRIDE <= count && memcmp(sample, sample - unit, STRIDE * unit) == 0)
            i += STRIDE - 1;
        else if ((i == 0 || memcmp(sample, sample - unit, unit) != 0) &&
                 !note_sample(session, sample, session->samples + i))
            return false;
    }
    session->samples += count;
    return true;
}

/* Little-endian floats. */
static bool take_analog(Session *session, size_t count)
{
    for (const unsigned char *at = session->block; at < session->block + 4 * count; at += 4) {
        const double value = binary_number((const char *)at, FLOAT32, false);
        if (!ARRAY_PUSH(&session->values, isfinite(value) ? value : NAN))
            return false;
    }
    session->points += count;
    return true;
}

/* "\s" stands for a space at the start of a value. */
static char *name_of(Slice value)
{
    while (slice_skip(&value, "\\s"))
        continue;
    return slice_decode(slice_trim(value));
}

static bool add_logic(Session *session, Capture *capture, Error *error)
{
    if (!session->logic_member.at || session->unit_size == 0)
        return true;
    const Label base = label_format("%.*s", SLICE_ARGS(session->logic_member));
    bool fine = read_chunks(session, base.text, session->unit_size, take_logic, error);
    for (size_t i = 0; i < 8 * session->unit_size; i++) {
        Channel channel =
            recorder_channel(&session->recorders[i], (double)session->samples / session->rate);
        fine &= capture_keep(capture, &session->recorders[i].trace.edges, error);
        if (fine && session->probes[i].at && session->samples > 0) {
            channel.name = name_of(session->probes[i]);
            fine = capture_add(capture, channel, error);
        }
    }
    return fine;
}

static bool add_analog(Session *session, size_t index, Capture *capture, Error *error)
{
    const bool read =
        read_chunks(session, label_format("analog-1-%zu", index + 1).text, 4, take_analog, error);
    Channel channel = {
        .kind = CHANNEL_ANALOG,
        .wave = {session->values.count, session->values.items, .step = 1 / session->rate},
        .unit = "V",
    };
    if (!capture_keep(capture, &session->values, error) || !read)
        return false;
    if (channel.wave.count == 0)
        return true;
    channel.name = name_of(session->analogs[index]);
    return capture_add(capture, channel, error);
}

static bool read_session(Session *session, const ReadOptions *options, Capture *capture,
                         Error *error)
{
    if (!check_size(session, error) || !read_metadata(session, error))
        return false;
    if (options->rate > 0)
        session->rate = options->rate;
    if (!(session->rate >= 1e-12 && session->rate <= 1e18))
        return FAIL(error, "it does not state its sample rate; give it, such as --rate 1MHz");
    if (!add_logic(session, capture, error))
        return false;
    for (size_t i = 0; i < PROBE_LIMIT; i++)
        if (session->analogs[i].at && !add_analog(session, i, capture, error))
            return false;
    return capture->channels.count > 0 || FAIL(error, "it holds no samples; capture again");
}

bool sigrok_read(zip_t *zip, const ReadOptions *options, const Progress *progress, Capture *capture,
                 Error *error)
{
    Session *session = NEW(Session);
    session->zip = zip;
    session->progress = progress;
    capture->format = "sigrok session";
    const bool read = read_session(session, options, capture, error);
    free(session);
    return read;
}
