/* MPI's return codes as statuses. */
#ifndef TTCI_MPI_STATUS_H
#define TTCI_MPI_STATUS_H

#include <ttcross/ttcross.h>

/* TTC_OK for MPI_SUCCESS, and otherwise TTC_ERROR_SYSTEM, with MPI's own words as the message. */
ttc_status ttci_mpi_status(int code);

#endif
