/* The command simulate. */
#include "simulate.h"

#include "front/simulation.h"
#include "print_snapshots.h"
#include "status_line.h"

ttc_status run_simulate(const request *req)
{
    ttcme_data *study = NULL;
    set_status("simulating");
    ttc_status status = simulate_study(req, &study);
    stop_status_line();
    if (!status)
        print_snapshots(req, study);
    ttcme_data_destroy(study);
    return status;
}
