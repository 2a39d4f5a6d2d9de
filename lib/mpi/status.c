/* Turns the return code of an MPI call into a status. */
#include "status.h"

#include "base/error.h"

#include <mpi.h>

ttc_status ttci_mpi_status(int code)
{
    if (code == MPI_SUCCESS)
        return TTC_OK;
    char text[MPI_MAX_ERROR_STRING] = "";
    int length;
    MPI_Error_string(code, text, &length);
    return ttci_fail(TTC_ERROR_SYSTEM, "MPI failed: %s", text);
}
