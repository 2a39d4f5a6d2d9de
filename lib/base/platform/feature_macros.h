/* What the project asks of the system's headers. The build includes this before all else. */
#ifndef TTCI_PLATFORM_FEATURE_MACROS_H
#define TTCI_PLATFORM_FEATURE_MACROS_H

#if defined(_WIN32)

/* The system's printf() lacks parts of C99, such as %zu. MinGW has one of its own. */
#define __USE_MINGW_ANSI_STDIO 1

#elif defined(__APPLE__) || defined(__FreeBSD__) || defined(__NetBSD__) || defined(__OpenBSD__)

/* These show everything unless a standard is named. Naming POSIX would hide flock(). */

#else

/* Elsewhere strict C11 hides POSIX, and the usual additions to it. */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif

#endif

#endif
