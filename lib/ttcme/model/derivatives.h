/* The chain rule, from derivatives by a node's rates to derivatives by the model's parameters.
 *
 * `by_parameter` has an entry for each parameter, and these functions add to it. Each derivative is
 * by the parameter on its scale; see scales.h. */
#ifndef TTMI_MODEL_DERIVATIVES_H
#define TTMI_MODEL_DERIVATIVES_H

#include "model/model.h"

/* `rates` are those that ttmi_rates_of_node() gave for these covariates. Each member of `by_rates`
 * is the derivative by that member of `rates`. */
void ttmi_add_node_derivatives(const ttmi_model *model, const double *covariates,
                               const ttmi_node_rates *rates, const ttmi_node_rates *by_rates,
                               double *by_parameter);

/* Adds `weight` times the derivatives of log ttmi_observation_chance(model, cell, state). */
void ttmi_add_observation_derivatives(const ttmi_model *model, int8_t cell, int8_t state,
                                      double weight, double *by_parameter);

#endif
