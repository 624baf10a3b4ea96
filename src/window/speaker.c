#include "window/speaker.h"

#include <SDL.h>

#include "analysis/sound.h"
#include "scope/scope.h"

/* Samples: enough to outlast a few slow frames. */
enum { AHEAD = SOUND_RATE / 8 };

static bool speaker_open(Speaker *speaker)
{
    const SDL_AudioSpec wanted = {
        .freq = SOUND_RATE, .format = AUDIO_F32SYS, .channels = 1, .samples = 1024};
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) != 0)
        return false;
    speaker->device = SDL_OpenAudioDevice(NULL, false, &wanted, NULL, 0);
    if (speaker->device)
        SDL_PauseAudioDevice(speaker->device, false);
    else
        SDL_QuitSubSystem(SDL_INIT_AUDIO); /* so that one plugged in later is found */
    return speaker->device != 0;
}

void speaker_close(Speaker *speaker)
{
    if (speaker->device) {
        SDL_CloseAudioDevice(speaker->device);
        SDL_QuitSubSystem(SDL_INIT_AUDIO);
    }
    speaker->device = 0;
}

void speaker_feed(Speaker *speaker, Workspace *workspace)
{
    if (!workspace->sound) {
        speaker_close(speaker);
    } else if (speaker->device ? SDL_GetAudioDeviceStatus(speaker->device) == SDL_AUDIO_STOPPED
                               : !speaker_open(speaker)) {
        workspace->sound = false;
        scope_notify(&workspace->scope, label_format("there is no sound device"));
    } else if (workspace_is_sounding(workspace)) {
        float samples[AHEAD];
        const size_t count =
            AHEAD - fewer(SDL_GetQueuedAudioSize(speaker->device) / sizeof *samples, AHEAD);
        workspace->scope.view->kind->listen(workspace->scope.view, samples, count);
        SDL_QueueAudio(speaker->device, samples, (Uint32)(count * sizeof *samples));
    }
}
