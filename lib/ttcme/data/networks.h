/* Networks over the nodes of a data handle. */
#ifndef TTMI_DATA_NETWORKS_H
#define TTMI_DATA_NETWORKS_H

#include "data/data.h"
#include "model/network.h"

/* An error unless the network has the data's nodes, and no link joins two groups. */
ttc_status ttmi_check_network(const ttcme_network *network, const ttcme_data *data);

/* The same for the links of one group's nodes. */
ttc_status ttmi_check_group_links(const ttcme_network *network, const ttcme_data *data,
                                  size_t group);

/* Writes 1 or 0 for each of the data's pairs, as it is linked or not. The network must have passed
 * ttmi_check_network(). */
void ttmi_network_bits(const ttcme_network *network, const ttcme_data *data, int32_t *bits);

/* The error for data with more pairs than `method` takes. It names the largest of several groups.
 */
ttc_status ttmi_refuse_pairs(const ttcme_data *data, const char *method, int limit,
                             const char *remedy);

#endif
