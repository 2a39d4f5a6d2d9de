/* Windows gives main() its arguments in a code page that lacks most characters. This reads them
 * again from the UTF-16 original. */
#include "base/platform/command_line.h"

#ifdef _WIN32

#include "base/platform/file_wide_windows.h"

#include <shellapi.h>
#include <stdlib.h>

bool ttci_use_utf8_arguments(int *count, char ***arguments)
{
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);
    if (!wide)
        return false;
    *arguments = calloc((size_t)*count + 1, sizeof **arguments);
    bool converted = *arguments != NULL;
    for (int i = 0; converted && i < *count; i++)
        converted = ttci_narrow_path(wide[i], &(*arguments)[i]) == 0;
    LocalFree(wide);
    return converted;
}

#else

bool ttci_use_utf8_arguments(int *count, char ***arguments)
{
    (void)count;
    (void)arguments;
    return true;
}

#endif
