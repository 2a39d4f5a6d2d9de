/* Making the library's model, and the format of its files, from a request. */
#ifndef TTCME_COMMAND_MODEL_H
#define TTCME_COMMAND_MODEL_H

#include "front/request.h"

/* Indexed by ttcme_rate. These are flags, and keys of the JSON output, so they never change. */
extern const char *const rate_names[RATE_COUNT];

/* The word of --model, such as "sir". */
const char *model_name(const request *req);

/* Checks that the flags describe a model, and give every rate if the command needs that. */
ttc_status check_model_flags(const request *req, const char *command_name);

/* Whether an --effect has this name. The flags must have passed that check. */
bool is_effect_given(const request *req, const char *name);

/* The caller destroys what these two put in `*out`, even after an error. */
ttc_status load_model(const request *req, ttcme_model **out);
ttc_status load_format(const request *req, const ttcme_model *model, ttcme_format **out);

#endif
