/* What the files of this folder share. */
#pragma once

#include <windows.h>

#include "platform/system.h"

enum { WINDOWS_PATH_SIZE = 4096 }; /* bytes of UTF-8 */
