/* A workspace's sound, through SDL. No device is opened until sound is asked for. */
#pragma once

#include "app/workspace.h"

/* All zeros is one that is shut. */
typedef struct {
    uint32_t device;
} Speaker;

/* Keeps a little sound ahead, if the workspace has any. With no device it turns that off, and says
 * so.
 */
void speaker_feed(Speaker *speaker, Workspace *workspace);
void speaker_close(Speaker *speaker);
