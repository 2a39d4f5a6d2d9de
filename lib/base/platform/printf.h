/* Having the compiler check the arguments of a function that formats as printf() does. */
#ifndef TTCI_PLATFORM_PRINTF_H
#define TTCI_PLATFORM_PRINTF_H

/* The arguments are the positions, from 1, of the format and of the first value. To GCC on Windows,
 * plain "printf" means the system's dialect, which the project does not use. */
#if defined(_WIN32) && !defined(__clang__)
#define TTCI_PRINTF(text, values) __attribute__((format(gnu_printf, text, values)))
#else
#define TTCI_PRINTF(text, values) __attribute__((format(printf, text, values)))
#endif

#endif
