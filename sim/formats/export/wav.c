#include <sndfile.h>

#include "analysis/sound.h"
#include "circuit/measure.h"
#include "formats/export/export.h"

#define LONGEST 3600 /* seconds */

/* libsndfile is to write to our stream, so that the file appears whole or not at all. */

static sf_count_t tell(void *file)
{
    return ftell(file);
}

static sf_count_t seek(sf_count_t offset, int whence, void *file)
{
    return fseek(file, (long)offset, whence) == 0 ? tell(file) : -1;
}

static sf_count_t length_of(void *file)
{
    const sf_count_t place = tell(file);
    const sf_count_t length = seek(0, SEEK_END, file);
    seek(place, SEEK_SET, file);
    return length;
}

static sf_count_t write_bytes(const void *bytes, sf_count_t count, void *file)
{
    return (sf_count_t)fwrite(bytes, 1, (size_t)count, file);
}

static bool write_samples(const Export *export, const Engine *engine, SNDFILE *wav, FILE *file,
                          Error *error)
{
    float block[512];
    const size_t count = (size_t)greater(round((export->to - export->from) * SOUND_RATE), 1);
    Sound *sound = NEW(Sound);
    bool fine = true;
    sound_begin(sound, engine, export->mapping, export->from);
    for (size_t done = 0; fine && done < count && !ferror(file); done += COUNT_OF(block)) {
        const size_t part = fewer(count - done, COUNT_OF(block));
        for (size_t i = 0; i < part; i++)
            block[i] = sound_next(sound);
        sf_write_float(wav, block, (sf_count_t)part);
        fine = progress_report(export->progress, "writing", (double)done / (double)count, error);
    }
    free(sound);
    return fine;
}

bool export_wav_fits(const Export *export, Error *error)
{
    return export->to - export->from <= LONGEST ||
           FAIL(error, "a sound may last an hour at most; give a shorter --duration");
}

bool export_wav(const Export *export, FILE *file, Error *error)
{
    if (tell(file) < 0)
        return FAIL(error, "a WAV cannot be written to a pipe; name a file");
    Engine engine = *export->engine;
    if (!measure_until(&engine, greater(sampler_lead_in(export->from, SOUND_RATE), 0), NULL,
                       export->progress, export->to, error))
        return false;

    SF_VIRTUAL_IO stream = {length_of, seek, NULL, write_bytes, tell};
    SF_INFO format = {
        .samplerate = SOUND_RATE, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE *wav = sf_open_virtual(&stream, SFM_WRITE, &format, file);
    if (!wav)
        return FAIL(error, "cannot write it (%s); choose another place", sf_strerror(NULL));
    const bool written = write_samples(export, &engine, wav, file, error);
    sf_close(wav);
    return written;
}
