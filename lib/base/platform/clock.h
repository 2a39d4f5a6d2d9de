/* Wall time. */
#ifndef TTCI_PLATFORM_CLOCK_H
#define TTCI_PLATFORM_CLOCK_H

/* Seconds since an arbitrary moment. Setting the system's clock does not change it. */
double ttci_now(void);

#endif
