/* Whether the compiler has GCC's __builtin_shuffle, which permutes the lanes of a vector. */
#ifndef TTCI_SHUFFLE_H
#define TTCI_SHUFFLE_H

#if defined(__GNUC__) && !defined(__clang__)
#define TTCI_HAS_SHUFFLE 1
#else
#define TTCI_HAS_SHUFFLE 0
#endif

#endif
