/* Giving one thread the C locale for a while. */
#include "base/platform/c_locale.h"

#include <locale.h>

#ifdef _WIN32

#include <stdlib.h>
#include <string.h>

bool ttci_call_in_c_locale(void (*work)(void *user), void *user)
{
    char *before = _strdup(setlocale(LC_NUMERIC, NULL));
    if (!before)
        return false;
    int sharing = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
    setlocale(LC_NUMERIC, "C");
    work(user);
    setlocale(LC_NUMERIC, before);
    _configthreadlocale(sharing);
    free(before);
    return true;
}

#else

#ifdef __APPLE__
#include <xlocale.h>
#endif

bool ttci_call_in_c_locale(void (*work)(void *user), void *user)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return false;
    locale_t before = uselocale(plain);
    work(user);
    uselocale(before);
    freelocale(plain);
    return true;
}

#endif
