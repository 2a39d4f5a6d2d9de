/* What a file may validly say, but is more often a slip of the hand. */
#ifndef TTMI_ODDITIES_H
#define TTMI_ODDITIES_H

#include "data/data.h"

/* Describes the first case of each kind in the data's `oddities`. */
ttc_status ttmi_find_oddities(ttcme_data *data);

#endif
