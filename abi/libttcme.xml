<abi-corpus version='2.1' architecture='elf-amd-x86_64' soname='libttcme.so.1'>
  <elf-function-symbols>
    <elf-symbol name='ttcme_data_add_group' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_add_series' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_column_count' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_column_name' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_column_role' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_create' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_destroy' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_group_count' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_group_first' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_group_name' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_group_size' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_has_dates' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_layout' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_node_count' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_node_group' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_node_name' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_note' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_note_count' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_read' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_read_covariates' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_read_members' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_read_network_nodes' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_read_nodes' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_reference_category' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_series_count' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_series_length' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_series_states' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_series_times' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_set_covariate' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_set_group_name' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_set_node_name' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_data_set_series_covariate' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_fit' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_forecast' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_forecast_state' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_add_text' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_create' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_destroy' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_set_codes' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_set_column' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_set_date_order' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_set_directed' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_set_ignored' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_set_layout' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_set_model' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_format_set_weights' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_infer' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_loglik' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_add_covariate' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_create' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_create_sis' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_destroy' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_has_rate' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_set_effect' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_set_first' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_set_rate' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_set_test' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_model_set_test_unknown' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_create' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_create_from_index' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_create_shape' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_create_weighted' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_destroy' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_has_link' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_link_count' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_links' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_node_count' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_note' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_note_count' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_read' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_network_weight' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_create' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_destroy' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_read_priors' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_chains' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_effective_draws' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_journal' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_max_evaluations' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_max_sweeps' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_method' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_pair_prior' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_parameter_prior' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_prior' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_probabilities' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_progress' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_seed' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_solver' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_start' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_start_network' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_temperature' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_threads' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_transmission_prior' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_tt_degree' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_tt_max_rank' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_options_set_tt_tolerance' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_problem_create' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_aic' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_chain_count' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_destroy' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_draw_count' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_draws' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_evaluations' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_group_log_likelihood' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_infected_chances' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_link_probability' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_log_likelihood' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_network' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_note' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_note_count' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_null_log_likelihood' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_quantity' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_quantity_count' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_quantity_kind' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_quantity_name' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_rate' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_solver' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_standard_error' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_stop' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_transmission_p_value' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_result_transmission_probability' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_sample' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_simulate' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_simulate_series' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_simulate_study' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_solver_name' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_transition' version='TTCME_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttcme_transition_with_covariates' version='TTCME_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='../../lib/ttcme/data/covariates.c' language='LANG_C11'>
    <function-decl name='ttcme_data_set_covariate' mangled-name='ttcme_data_set_covariate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_set_covariate@@TTCME_1.1'>
      <parameter type-id='a9f904ad' name='data'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='a6370261' name='values'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_data_set_series_covariate' mangled-name='ttcme_data_set_series_covariate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_set_series_covariate@@TTCME_1.1'>
      <parameter type-id='a9f904ad' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <parameter type-id='b59d7dce' name='series'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='a6370261' name='values'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/data/data.c' language='LANG_C11'>
    <function-decl name='ttcme_data_create' mangled-name='ttcme_data_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_create@@TTCME_1.0'>
      <parameter type-id='b59d7dce' name='nodes'/>
      <parameter type-id='1a022085' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_data_destroy' mangled-name='ttcme_data_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_destroy@@TTCME_1.0'>
      <parameter type-id='a9f904ad' name='data'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttcme_data_add_group' mangled-name='ttcme_data_add_group' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_add_group@@TTCME_1.0'>
      <parameter type-id='a9f904ad' name='data'/>
      <parameter type-id='b59d7dce' name='nodes'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_data_add_series' mangled-name='ttcme_data_add_series' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_add_series@@TTCME_1.0'>
      <parameter type-id='a9f904ad' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <parameter type-id='b59d7dce' name='snapshots'/>
      <parameter type-id='a6370261' name='times'/>
      <parameter type-id='a06445da' name='states'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_data_set_node_name' mangled-name='ttcme_data_set_node_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_set_node_name@@TTCME_1.0'>
      <parameter type-id='a9f904ad' name='data'/>
      <parameter type-id='b59d7dce' name='node'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_data_set_group_name' mangled-name='ttcme_data_set_group_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_set_group_name@@TTCME_1.0'>
      <parameter type-id='a9f904ad' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_data_node_count' mangled-name='ttcme_data_node_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_node_count@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_data_has_dates' mangled-name='ttcme_data_has_dates' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_has_dates@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <return type-id='95e97e5e'/>
    </function-decl>
    <function-decl name='ttcme_data_group_count' mangled-name='ttcme_data_group_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_group_count@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_data_node_name' mangled-name='ttcme_data_node_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_node_name@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='node'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='ttcme_data_node_group' mangled-name='ttcme_data_node_group' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_node_group@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='node'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_data_group_name' mangled-name='ttcme_data_group_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_group_name@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='ttcme_data_group_first' mangled-name='ttcme_data_group_first' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_group_first@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_data_group_size' mangled-name='ttcme_data_group_size' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_group_size@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_data_series_count' mangled-name='ttcme_data_series_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_series_count@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_data_series_length' mangled-name='ttcme_data_series_length' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_series_length@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <parameter type-id='b59d7dce' name='series'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_data_series_times' mangled-name='ttcme_data_series_times' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_series_times@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <parameter type-id='b59d7dce' name='series'/>
      <return type-id='a6370261'/>
    </function-decl>
    <function-decl name='ttcme_data_series_states' mangled-name='ttcme_data_series_states' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_series_states@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='group'/>
      <parameter type-id='b59d7dce' name='series'/>
      <return type-id='a06445da'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/data/networks.c' language='LANG_C11'>
    <enum-decl name='ttcme_shape' id='d7bcf179'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_SHAPE_EMPTY' value='0'/>
      <enumerator name='TTCME_SHAPE_COMPLETE' value='1'/>
      <enumerator name='TTCME_SHAPE_CHAIN' value='2'/>
      <enumerator name='TTCME_SHAPE_RING' value='3'/>
    </enum-decl>
    <typedef-decl name='__int32_t' type-id='95e97e5e' id='33f57a65'/>
    <typedef-decl name='int32_t' type-id='33f57a65' id='3ff5601b'/>
    <typedef-decl name='ttcme_shape' type-id='d7bcf179' id='5d8b0f4d'/>
    <qualified-type-def type-id='3ff5601b' const='yes' id='922df12b'/>
    <pointer-type-def type-id='922df12b' size-in-bits='64' id='1f526493'/>
    <function-decl name='ttcme_network_create_shape' mangled-name='ttcme_network_create_shape' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_create_shape@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='5d8b0f4d' name='shape'/>
      <parameter type-id='955e7285' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_network_create_from_index' mangled-name='ttcme_network_create_from_index' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_create_from_index@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='1f526493' name='index'/>
      <parameter type-id='b59d7dce' name='dims'/>
      <parameter type-id='955e7285' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/data/reading.c' language='LANG_C11'>
    <enum-decl name='ttcme_role' id='81184e2c'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_ROLE_TIME' value='0'/>
      <enumerator name='TTCME_ROLE_NODE' value='1'/>
      <enumerator name='TTCME_ROLE_STATE' value='2'/>
      <enumerator name='TTCME_ROLE_GROUP' value='3'/>
      <enumerator name='TTCME_ROLE_SERIES' value='4'/>
      <enumerator name='TTCME_ROLE_COVARIATE' value='5'/>
      <enumerator name='TTCME_ROLE_NODE_STATES' value='6'/>
      <enumerator name='TTCME_ROLE_TIME_STATES' value='7'/>
      <enumerator name='TTCME_ROLE_IGNORED' value='8'/>
    </enum-decl>
    <typedef-decl name='ttcme_role' type-id='81184e2c' id='71814708'/>
    <function-decl name='ttcme_data_layout' mangled-name='ttcme_data_layout' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_layout@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <return type-id='8f54cd0e'/>
    </function-decl>
    <function-decl name='ttcme_data_column_count' mangled-name='ttcme_data_column_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_column_count@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_data_column_name' mangled-name='ttcme_data_column_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_column_name@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='ttcme_data_column_role' mangled-name='ttcme_data_column_role' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_column_role@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='71814708'/>
    </function-decl>
    <function-decl name='ttcme_data_note_count' mangled-name='ttcme_data_note_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_note_count@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_data_note' mangled-name='ttcme_data_note' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_note@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='ttcme_data_reference_category' mangled-name='ttcme_data_reference_category' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_reference_category@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='80f4b756' name='covariate'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/fit.c' language='LANG_C11'>
    <enum-decl name='ttc_status' id='7be42f04'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTC_OK' value='0'/>
      <enumerator name='TTC_ERROR_ARGUMENT' value='1'/>
      <enumerator name='TTC_ERROR_MEMORY' value='2'/>
      <enumerator name='TTC_ERROR_CALLBACK' value='3'/>
      <enumerator name='TTC_ERROR_NO_POINT' value='4'/>
      <enumerator name='TTC_ERROR_NUMERIC' value='5'/>
      <enumerator name='TTC_ERROR_IO' value='6'/>
      <enumerator name='TTC_ERROR_FORMAT' value='7'/>
      <enumerator name='TTC_ERROR_LIMIT' value='8'/>
      <enumerator name='TTC_ERROR_SYSTEM' value='9'/>
      <enumerator name='TTC_ERROR_UNSUPPORTED' value='10'/>
    </enum-decl>
    <typedef-decl name='ttc_status' type-id='7be42f04' id='b976a760'/>
    <typedef-decl name='ttcme_data' type-id='bc7d151d' id='82495e60'/>
    <typedef-decl name='ttcme_model' type-id='94ce6292' id='222b1665'/>
    <typedef-decl name='ttcme_network' type-id='6e347cdd' id='25259c9e'/>
    <typedef-decl name='ttcme_options' type-id='6e461ced' id='497c3c86'/>
    <typedef-decl name='ttcme_result' type-id='7f6abacc' id='47a17da1'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <qualified-type-def type-id='82495e60' const='yes' id='abb2be70'/>
    <pointer-type-def type-id='abb2be70' size-in-bits='64' id='a461a7ae'/>
    <qualified-type-def type-id='222b1665' const='yes' id='fdae23b5'/>
    <pointer-type-def type-id='fdae23b5' size-in-bits='64' id='f822134d'/>
    <qualified-type-def type-id='25259c9e' const='yes' id='af7de4ce'/>
    <pointer-type-def type-id='af7de4ce' size-in-bits='64' id='272f52ec'/>
    <qualified-type-def type-id='497c3c86' const='yes' id='3a000e36'/>
    <pointer-type-def type-id='3a000e36' size-in-bits='64' id='6a163614'/>
    <pointer-type-def type-id='47a17da1' size-in-bits='64' id='4209c03a'/>
    <pointer-type-def type-id='4209c03a' size-in-bits='64' id='05595930'/>
    <class-decl name='ttcme_data' is-struct='yes' visibility='default' is-declaration-only='yes' id='bc7d151d'/>
    <function-decl name='ttcme_fit' mangled-name='ttcme_fit' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_fit@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='6a163614' name='o'/>
      <parameter type-id='05595930' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <class-decl name='ttcme_options' is-struct='yes' visibility='default' is-declaration-only='yes' id='6e461ced'/>
    <class-decl name='ttcme_result' is-struct='yes' visibility='default' is-declaration-only='yes' id='7f6abacc'/>
    <class-decl name='ttcme_model' is-struct='yes' visibility='default' is-declaration-only='yes' id='94ce6292'/>
    <class-decl name='ttcme_network' is-struct='yes' visibility='default' is-declaration-only='yes' id='6e347cdd'/>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/handles/options.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <enum-decl name='ttc_method' id='e8615887'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTC_METHOD_AUTO' value='0'/>
      <enumerator name='TTC_METHOD_GREEDY' value='1'/>
      <enumerator name='TTC_METHOD_MAXVOL' value='2'/>
    </enum-decl>
    <enum-decl name='ttcme_solver' id='69350987'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_SOLVER_AUTO' value='0'/>
      <enumerator name='TTCME_SOLVER_EXACT' value='1'/>
      <enumerator name='TTCME_SOLVER_TT' value='2'/>
      <enumerator name='TTCME_SOLVER_APPROX' value='3'/>
    </enum-decl>
    <enum-decl name='ttcme_start' id='d0cb9a68'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_START_RELAXED' value='0'/>
      <enumerator name='TTCME_START_SCORE' value='1'/>
    </enum-decl>
    <typedef-decl name='ttc_method' type-id='e8615887' id='c7f00cd3'/>
    <typedef-decl name='ttcme_format' type-id='9f1f7b6a' id='a0b0651b'/>
    <typedef-decl name='ttcme_progress' type-id='63760dd3' id='f51236ab'/>
    <typedef-decl name='ttcme_solver' type-id='69350987' id='2d63f4eb'/>
    <typedef-decl name='ttcme_start' type-id='d0cb9a68' id='bb85bf04'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <qualified-type-def type-id='a0b0651b' const='yes' id='54c67bcb'/>
    <pointer-type-def type-id='54c67bcb' size-in-bits='64' id='55750333'/>
    <qualified-type-def type-id='47a17da1' const='yes' id='5a130fd1'/>
    <pointer-type-def type-id='5a130fd1' size-in-bits='64' id='c7022821'/>
    <pointer-type-def type-id='3920e49f' size-in-bits='64' id='63760dd3'/>
    <pointer-type-def type-id='497c3c86' size-in-bits='64' id='6362f80d'/>
    <pointer-type-def type-id='6362f80d' size-in-bits='64' id='9bcca565'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <class-decl name='ttcme_result' is-struct='yes' visibility='default' is-declaration-only='yes' id='7f6abacd'/>
    <type-decl name='void' id='48b5725f'/>
    <function-decl name='ttcme_options_create' mangled-name='ttcme_options_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_create@@TTCME_1.0'>
      <parameter type-id='9bcca565' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_destroy' mangled-name='ttcme_options_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_destroy@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttcme_options_set_solver' mangled-name='ttcme_options_set_solver' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_solver@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='2d63f4eb' name='solver'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_threads' mangled-name='ttcme_options_set_threads' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_threads@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_tt_tolerance' mangled-name='ttcme_options_set_tt_tolerance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_tt_tolerance@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='a0eb0f08' name='relative'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_tt_degree' mangled-name='ttcme_options_set_tt_degree' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_tt_degree@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='b59d7dce' name='degree'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_tt_max_rank' mangled-name='ttcme_options_set_tt_max_rank' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_tt_max_rank@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='b59d7dce' name='rank'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_start' mangled-name='ttcme_options_set_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_start@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='bb85bf04' name='start'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_start_network' mangled-name='ttcme_options_set_start_network' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_start_network@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='272f52ec' name='network'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_method' mangled-name='ttcme_options_set_method' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_method@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='c7f00cd3' name='method'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_temperature' mangled-name='ttcme_options_set_temperature' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_temperature@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='a0eb0f08' name='tau'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_max_sweeps' mangled-name='ttcme_options_set_max_sweeps' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_max_sweeps@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_max_evaluations' mangled-name='ttcme_options_set_max_evaluations' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_max_evaluations@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='9c313c2d' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_seed' mangled-name='ttcme_options_set_seed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_seed@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='9c313c2d' name='seed'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_journal' mangled-name='ttcme_options_set_journal' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_journal@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='80f4b756' name='path'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_progress' mangled-name='ttcme_options_set_progress' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_progress@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='f51236ab' name='f'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_probabilities' mangled-name='ttcme_options_set_probabilities' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_probabilities@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='95e97e5e' name='wanted'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_prior' mangled-name='ttcme_options_set_prior' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_prior@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='a0eb0f08' name='probability'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_pair_prior' mangled-name='ttcme_options_set_pair_prior' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_pair_prior@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='b59d7dce' name='a'/>
      <parameter type-id='b59d7dce' name='b'/>
      <parameter type-id='a0eb0f08' name='probability'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_read_priors' mangled-name='ttcme_options_read_priors' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_read_priors@@TTCME_1.0'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='55750333' name='format'/>
      <parameter type-id='a461a7ae' name='data'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_chains' mangled-name='ttcme_options_set_chains' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_chains@@TTCME_1.1'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_effective_draws' mangled-name='ttcme_options_set_effective_draws' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_effective_draws@@TTCME_1.1'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_transmission_prior' mangled-name='ttcme_options_set_transmission_prior' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_transmission_prior@@TTCME_1.1'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='a0eb0f08' name='probability'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_options_set_parameter_prior' mangled-name='ttcme_options_set_parameter_prior' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_options_set_parameter_prior@@TTCME_1.1'>
      <parameter type-id='6362f80d' name='o'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='a0eb0f08' name='low'/>
      <parameter type-id='a0eb0f08' name='high'/>
      <return type-id='b976a760'/>
    </function-decl>
    <class-decl name='ttcme_format' is-struct='yes' visibility='default' is-declaration-only='yes' id='9f1f7b6a'/>
    <function-type size-in-bits='64' id='3920e49f'>
      <parameter type-id='c7022821'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/handles/quantities.c' language='LANG_C11'>
    <enum-decl name='ttcme_quantity_kind' id='721530c4'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_QUANTITY_RATE' value='0'/>
      <enumerator name='TTCME_QUANTITY_TEST' value='1'/>
      <enumerator name='TTCME_QUANTITY_EFFECT' value='2'/>
      <enumerator name='TTCME_QUANTITY_DERIVED' value='3'/>
    </enum-decl>
    <enum-decl name='ttcme_rate' id='62b000d6'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_RATE_BETA' value='0'/>
      <enumerator name='TTCME_RATE_GAMMA' value='1'/>
      <enumerator name='TTCME_RATE_EPSILON' value='2'/>
      <enumerator name='TTCME_RATE_SIGMA' value='3'/>
      <enumerator name='TTCME_RATE_OMEGA' value='4'/>
    </enum-decl>
    <enum-decl name='ttcme_statistic' id='b329c93e'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_STATISTIC_VALUE' value='0'/>
      <enumerator name='TTCME_STATISTIC_ERROR' value='1'/>
      <enumerator name='TTCME_STATISTIC_LOW' value='2'/>
      <enumerator name='TTCME_STATISTIC_HIGH' value='3'/>
      <enumerator name='TTCME_STATISTIC_RHAT' value='4'/>
      <enumerator name='TTCME_STATISTIC_EFFECTIVE_DRAWS' value='5'/>
    </enum-decl>
    <typedef-decl name='ttcme_quantity_kind' type-id='721530c4' id='a6a47ee8'/>
    <typedef-decl name='ttcme_rate' type-id='62b000d6' id='6a1e583a'/>
    <typedef-decl name='ttcme_statistic' type-id='b329c93e' id='48d97ac2'/>
    <function-decl name='ttcme_result_quantity_count' mangled-name='ttcme_result_quantity_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_quantity_count@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_result_quantity_name' mangled-name='ttcme_result_quantity_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_quantity_name@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='ttcme_result_quantity_kind' mangled-name='ttcme_result_quantity_kind' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_quantity_kind@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='a6a47ee8'/>
    </function-decl>
    <function-decl name='ttcme_result_quantity' mangled-name='ttcme_result_quantity' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_quantity@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='48d97ac2' name='statistic'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttcme_result_draws' mangled-name='ttcme_result_draws' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_draws@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='a6370261'/>
    </function-decl>
    <function-decl name='ttcme_result_rate' mangled-name='ttcme_result_rate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_rate@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='6a1e583a' name='rate'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttcme_result_standard_error' mangled-name='ttcme_result_standard_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_standard_error@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='6a1e583a' name='rate'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/handles/result.c' language='LANG_C11'>
    <enum-decl name='ttc_stop' id='4cb91362'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTC_STOP_NONE' value='0'/>
      <enumerator name='TTC_STOP_BUDGET' value='1'/>
      <enumerator name='TTC_STOP_TOLERANCE' value='2'/>
      <enumerator name='TTC_STOP_RANK' value='3'/>
      <enumerator name='TTC_STOP_SWEEPS' value='4'/>
      <enumerator name='TTC_STOP_TIME' value='5'/>
      <enumerator name='TTC_STOP_TARGET' value='6'/>
      <enumerator name='TTC_STOP_REQUEST' value='7'/>
      <enumerator name='TTC_STOP_EXHAUSTED' value='8'/>
      <enumerator name='TTC_STOP_STALLED' value='9'/>
      <enumerator name='TTC_STOP_ERROR' value='10'/>
      <enumerator name='TTC_STOP_COMPLETE' value='11'/>
    </enum-decl>
    <type-decl name='float' size-in-bits='32' id='a6c45d85'/>
    <typedef-decl name='ttc_stop' type-id='4cb91362' id='f9c641d6'/>
    <qualified-type-def type-id='a6c45d85' const='yes' id='73f3791e'/>
    <pointer-type-def type-id='73f3791e' size-in-bits='64' id='bc47ccdc'/>
    <function-decl name='ttcme_result_destroy' mangled-name='ttcme_result_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_destroy@@TTCME_1.0'>
      <parameter type-id='4209c03a' name='r'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttcme_result_log_likelihood' mangled-name='ttcme_result_log_likelihood' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_log_likelihood@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttcme_result_network' mangled-name='ttcme_result_network' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_network@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='272f52ec'/>
    </function-decl>
    <function-decl name='ttcme_result_evaluations' mangled-name='ttcme_result_evaluations' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_evaluations@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='9c313c2d'/>
    </function-decl>
    <function-decl name='ttcme_result_stop' mangled-name='ttcme_result_stop' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_stop@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='f9c641d6'/>
    </function-decl>
    <function-decl name='ttcme_result_note_count' mangled-name='ttcme_result_note_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_note_count@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_result_solver' mangled-name='ttcme_result_solver' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_solver@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='2d63f4eb'/>
    </function-decl>
    <function-decl name='ttcme_result_group_log_likelihood' mangled-name='ttcme_result_group_log_likelihood' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_group_log_likelihood@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='b59d7dce' name='group'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttcme_result_aic' mangled-name='ttcme_result_aic' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_aic@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttcme_result_null_log_likelihood' mangled-name='ttcme_result_null_log_likelihood' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_null_log_likelihood@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttcme_result_transmission_p_value' mangled-name='ttcme_result_transmission_p_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_transmission_p_value@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttcme_result_link_probability' mangled-name='ttcme_result_link_probability' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_link_probability@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='b59d7dce' name='a'/>
      <parameter type-id='b59d7dce' name='b'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttcme_result_transmission_probability' mangled-name='ttcme_result_transmission_probability' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_transmission_probability@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttcme_result_infected_chances' mangled-name='ttcme_result_infected_chances' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_infected_chances@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='b59d7dce' name='group'/>
      <parameter type-id='b59d7dce' name='series'/>
      <return type-id='bc47ccdc'/>
    </function-decl>
    <function-decl name='ttcme_result_chain_count' mangled-name='ttcme_result_chain_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_chain_count@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_result_draw_count' mangled-name='ttcme_result_draw_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_draw_count@@TTCME_1.1'>
      <parameter type-id='c7022821' name='r'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_result_note' mangled-name='ttcme_result_note' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_result_note@@TTCME_1.0'>
      <parameter type-id='c7022821' name='r'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/infer.c' language='LANG_C11'>
    <function-decl name='ttcme_infer' mangled-name='ttcme_infer' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_infer@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='6a163614' name='o'/>
      <parameter type-id='05595930' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/loglik.c' language='LANG_C11'>
    <function-decl name='ttcme_loglik' mangled-name='ttcme_loglik' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_loglik@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='6a163614' name='o'/>
      <parameter type-id='05595930' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/model/handle.c' language='LANG_C11'>
    <enum-decl name='ttcme_compartments' id='98ebdee5'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_SIS' value='0'/>
      <enumerator name='TTCME_SI' value='1'/>
      <enumerator name='TTCME_SIR' value='2'/>
      <enumerator name='TTCME_SIRS' value='3'/>
      <enumerator name='TTCME_SEIR' value='4'/>
      <enumerator name='TTCME_SEIRS' value='5'/>
    </enum-decl>
    <enum-decl name='ttcme_first' id='612908da'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_FIRST_UNIFORM' value='0'/>
      <enumerator name='TTCME_FIRST_STATIONARY' value='1'/>
      <enumerator name='TTCME_FIRST_PREVALENCE' value='2'/>
    </enum-decl>
    <enum-decl name='ttcme_hazard' id='7fc1a134'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_HAZARD_SUSCEPTIBILITY' value='0'/>
      <enumerator name='TTCME_HAZARD_INFECTIVITY' value='1'/>
      <enumerator name='TTCME_HAZARD_RECOVERY' value='2'/>
      <enumerator name='TTCME_HAZARD_OUTSIDE' value='3'/>
    </enum-decl>
    <typedef-decl name='ttcme_compartments' type-id='98ebdee5' id='9a35b131'/>
    <typedef-decl name='ttcme_first' type-id='612908da' id='abf145e6'/>
    <typedef-decl name='ttcme_hazard' type-id='7fc1a134' id='884aa850'/>
    <pointer-type-def type-id='222b1665' size-in-bits='64' id='54cda2a0'/>
    <pointer-type-def type-id='54cda2a0' size-in-bits='64' id='09b6df3e'/>
    <function-decl name='ttcme_model_create' mangled-name='ttcme_model_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_create@@TTCME_1.1'>
      <parameter type-id='9a35b131' name='compartments'/>
      <parameter type-id='09b6df3e' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_model_create_sis' mangled-name='ttcme_model_create_sis' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_create_sis@@TTCME_1.0'>
      <parameter type-id='a0eb0f08' name='beta'/>
      <parameter type-id='a0eb0f08' name='gamma'/>
      <parameter type-id='a0eb0f08' name='epsilon'/>
      <parameter type-id='09b6df3e' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_model_destroy' mangled-name='ttcme_model_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_destroy@@TTCME_1.0'>
      <parameter type-id='54cda2a0' name='model'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttcme_model_has_rate' mangled-name='ttcme_model_has_rate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_has_rate@@TTCME_1.1'>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='6a1e583a' name='rate'/>
      <return type-id='95e97e5e'/>
    </function-decl>
    <function-decl name='ttcme_model_set_rate' mangled-name='ttcme_model_set_rate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_set_rate@@TTCME_1.1'>
      <parameter type-id='54cda2a0' name='model'/>
      <parameter type-id='6a1e583a' name='rate'/>
      <parameter type-id='a0eb0f08' name='value'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_model_set_test' mangled-name='ttcme_model_set_test' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_set_test@@TTCME_1.0'>
      <parameter type-id='54cda2a0' name='model'/>
      <parameter type-id='a0eb0f08' name='sensitivity'/>
      <parameter type-id='a0eb0f08' name='specificity'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_model_set_test_unknown' mangled-name='ttcme_model_set_test_unknown' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_set_test_unknown@@TTCME_1.1'>
      <parameter type-id='54cda2a0' name='model'/>
      <parameter type-id='95e97e5e' name='sensitivity'/>
      <parameter type-id='95e97e5e' name='specificity'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_model_set_first' mangled-name='ttcme_model_set_first' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_set_first@@TTCME_1.1'>
      <parameter type-id='54cda2a0' name='model'/>
      <parameter type-id='abf145e6' name='first'/>
      <parameter type-id='a0eb0f08' name='prevalence'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_model_add_covariate' mangled-name='ttcme_model_add_covariate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_add_covariate@@TTCME_1.1'>
      <parameter type-id='54cda2a0' name='model'/>
      <parameter type-id='884aa850' name='hazard'/>
      <parameter type-id='80f4b756' name='covariate'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_model_set_effect' mangled-name='ttcme_model_set_effect' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_model_set_effect@@TTCME_1.1'>
      <parameter type-id='54cda2a0' name='model'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='a0eb0f08' name='value'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/model/network.c' language='LANG_C11'>
    <function-decl name='ttcme_network_create' mangled-name='ttcme_network_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_create@@TTCME_1.0'>
      <parameter type-id='b59d7dce' name='nodes'/>
      <parameter type-id='b59d7dce' name='links'/>
      <parameter type-id='1f526493' name='pairs'/>
      <parameter type-id='955e7285' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_network_destroy' mangled-name='ttcme_network_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_destroy@@TTCME_1.0'>
      <parameter type-id='d8a6aaad' name='network'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttcme_network_note_count' mangled-name='ttcme_network_note_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_note_count@@TTCME_1.1'>
      <parameter type-id='272f52ec' name='network'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_network_note' mangled-name='ttcme_network_note' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_note@@TTCME_1.1'>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='ttcme_network_node_count' mangled-name='ttcme_network_node_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_node_count@@TTCME_1.0'>
      <parameter type-id='272f52ec' name='network'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_network_link_count' mangled-name='ttcme_network_link_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_link_count@@TTCME_1.0'>
      <parameter type-id='272f52ec' name='network'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttcme_network_links' mangled-name='ttcme_network_links' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_links@@TTCME_1.0'>
      <parameter type-id='272f52ec' name='network'/>
      <return type-id='1f526493'/>
    </function-decl>
    <function-decl name='ttcme_network_has_link' mangled-name='ttcme_network_has_link' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_has_link@@TTCME_1.0'>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='b59d7dce' name='a'/>
      <parameter type-id='b59d7dce' name='b'/>
      <return type-id='95e97e5e'/>
    </function-decl>
    <function-decl name='ttcme_network_weight' mangled-name='ttcme_network_weight' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_weight@@TTCME_1.1'>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='b59d7dce' name='source'/>
      <parameter type-id='b59d7dce' name='target'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/model/weights.c' language='LANG_C11'>
    <function-decl name='ttcme_network_create_weighted' mangled-name='ttcme_network_create_weighted' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_create_weighted@@TTCME_1.1'>
      <parameter type-id='b59d7dce' name='nodes'/>
      <parameter type-id='b59d7dce' name='links'/>
      <parameter type-id='1f526493' name='pairs'/>
      <parameter type-id='a6370261' name='weights'/>
      <parameter type-id='95e97e5e' name='directed'/>
      <parameter type-id='955e7285' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/problem.c' language='LANG_C11'>
    <typedef-decl name='ttc_problem' type-id='1b546806' id='1e960b25'/>
    <pointer-type-def type-id='1e960b25' size-in-bits='64' id='87b6f88c'/>
    <pointer-type-def type-id='87b6f88c' size-in-bits='64' id='4b096d52'/>
    <class-decl name='ttc_problem' is-struct='yes' visibility='default' is-declaration-only='yes' id='1b546806'/>
    <function-decl name='ttcme_problem_create' mangled-name='ttcme_problem_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_problem_create@@TTCME_1.0'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='6a163614' name='o'/>
      <parameter type-id='4b096d52' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/read/format.c' language='LANG_C11'>
    <enum-decl name='ttcme_column' id='c0788556'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_COLUMN_TIME' value='0'/>
      <enumerator name='TTCME_COLUMN_NODE' value='1'/>
      <enumerator name='TTCME_COLUMN_STATE' value='2'/>
      <enumerator name='TTCME_COLUMN_GROUP' value='3'/>
      <enumerator name='TTCME_COLUMN_SERIES' value='4'/>
    </enum-decl>
    <enum-decl name='ttcme_date_order' id='09b06dbf'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_DATE_AUTO' value='0'/>
      <enumerator name='TTCME_DATE_DMY' value='1'/>
      <enumerator name='TTCME_DATE_MDY' value='2'/>
      <enumerator name='TTCME_DATE_YMD' value='3'/>
    </enum-decl>
    <enum-decl name='ttcme_layout' id='faf20eca'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_LAYOUT_AUTO' value='0'/>
      <enumerator name='TTCME_LAYOUT_WIDE' value='1'/>
      <enumerator name='TTCME_LAYOUT_LONG' value='2'/>
      <enumerator name='TTCME_LAYOUT_INDIVIDUALS' value='3'/>
      <enumerator name='TTCME_LAYOUT_CHANGES' value='4'/>
    </enum-decl>
    <typedef-decl name='ttcme_column' type-id='c0788556' id='48f04322'/>
    <typedef-decl name='ttcme_date_order' type-id='09b06dbf' id='d41080bb'/>
    <typedef-decl name='ttcme_layout' type-id='faf20eca' id='8f54cd0e'/>
    <pointer-type-def type-id='a0b0651b' size-in-bits='64' id='05b03bd8'/>
    <pointer-type-def type-id='05b03bd8' size-in-bits='64' id='e66e5df6'/>
    <function-decl name='ttcme_format_create' mangled-name='ttcme_format_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_create@@TTCME_1.0'>
      <parameter type-id='e66e5df6' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_format_destroy' mangled-name='ttcme_format_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_destroy@@TTCME_1.0'>
      <parameter type-id='05b03bd8' name='format'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttcme_format_set_column' mangled-name='ttcme_format_set_column' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_set_column@@TTCME_1.0'>
      <parameter type-id='05b03bd8' name='format'/>
      <parameter type-id='48f04322' name='column'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_format_set_layout' mangled-name='ttcme_format_set_layout' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_set_layout@@TTCME_1.1'>
      <parameter type-id='05b03bd8' name='format'/>
      <parameter type-id='8f54cd0e' name='layout'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_format_set_ignored' mangled-name='ttcme_format_set_ignored' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_set_ignored@@TTCME_1.1'>
      <parameter type-id='05b03bd8' name='format'/>
      <parameter type-id='80f4b756' name='columns'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_format_set_codes' mangled-name='ttcme_format_set_codes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_set_codes@@TTCME_1.0'>
      <parameter type-id='05b03bd8' name='format'/>
      <parameter type-id='b094b83d' name='state'/>
      <parameter type-id='80f4b756' name='codes'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_format_set_date_order' mangled-name='ttcme_format_set_date_order' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_set_date_order@@TTCME_1.0'>
      <parameter type-id='05b03bd8' name='format'/>
      <parameter type-id='d41080bb' name='order'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_format_set_model' mangled-name='ttcme_format_set_model' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_set_model@@TTCME_1.1'>
      <parameter type-id='05b03bd8' name='format'/>
      <parameter type-id='f822134d' name='model'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_format_set_weights' mangled-name='ttcme_format_set_weights' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_set_weights@@TTCME_1.1'>
      <parameter type-id='05b03bd8' name='format'/>
      <parameter type-id='80f4b756' name='column'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_format_set_directed' mangled-name='ttcme_format_set_directed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_set_directed@@TTCME_1.1'>
      <parameter type-id='05b03bd8' name='format'/>
      <parameter type-id='95e97e5e' name='directed'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_format_add_text' mangled-name='ttcme_format_add_text' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_format_add_text@@TTCME_1.1'>
      <parameter type-id='05b03bd8' name='format'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='80f4b756' name='text'/>
      <parameter type-id='b59d7dce' name='size'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/read/members.c' language='LANG_C11'>
    <pointer-type-def type-id='a9f904ad' size-in-bits='64' id='1a022085'/>
    <class-decl name='ttcme_data' is-struct='yes' visibility='default' is-declaration-only='yes' id='bc7d151e'/>
    <function-decl name='ttcme_data_read_members' mangled-name='ttcme_data_read_members' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_read_members@@TTCME_1.1'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='55750333' name='format'/>
      <parameter type-id='1a022085' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/read/network.c' language='LANG_C11'>
    <pointer-type-def type-id='25259c9e' size-in-bits='64' id='d8a6aaad'/>
    <pointer-type-def type-id='d8a6aaad' size-in-bits='64' id='955e7285'/>
    <function-decl name='ttcme_network_read' mangled-name='ttcme_network_read' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_network_read@@TTCME_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='55750333' name='format'/>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='955e7285' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/read/node_covariates.c' language='LANG_C11'>
    <function-decl name='ttcme_data_read_covariates' mangled-name='ttcme_data_read_covariates' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_read_covariates@@TTCME_1.1'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='55750333' name='format'/>
      <parameter type-id='a9f904ad' name='data'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/read/nodes.c' language='LANG_C11'>
    <class-decl name='ttcme_data' is-struct='yes' visibility='default' is-declaration-only='yes' id='bc7d151f'/>
    <function-decl name='ttcme_data_read_network_nodes' mangled-name='ttcme_data_read_network_nodes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_read_network_nodes@@TTCME_1.1'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='55750333' name='format'/>
      <parameter type-id='1a022085' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_data_read_nodes' mangled-name='ttcme_data_read_nodes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_read_nodes@@TTCME_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='1a022085' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/read/snapshots.c' language='LANG_C11'>
    <function-decl name='ttcme_data_read' mangled-name='ttcme_data_read' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_data_read@@TTCME_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='55750333' name='format'/>
      <parameter type-id='1a022085' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/sample.c' language='LANG_C11'>
    <function-decl name='ttcme_sample' mangled-name='ttcme_sample' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_sample@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='6a163614' name='o'/>
      <parameter type-id='05595930' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/simulate.c' language='LANG_C11'>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <type-decl name='signed char' size-in-bits='8' id='28577a57'/>
    <typedef-decl name='__int8_t' type-id='28577a57' id='2171a512'/>
    <typedef-decl name='__uint64_t' type-id='f0981eeb' id='8910171f'/>
    <typedef-decl name='int8_t' type-id='2171a512' id='ee31ee44'/>
    <typedef-decl name='size_t' type-id='f0981eeb' id='b59d7dce'/>
    <typedef-decl name='uint64_t' type-id='8910171f' id='9c313c2d'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eeb'/>
    <qualified-type-def type-id='a0eb0f08' const='yes' id='c80c3491'/>
    <pointer-type-def type-id='c80c3491' size-in-bits='64' id='a6370261'/>
    <qualified-type-def type-id='ee31ee44' const='yes' id='721c32d4'/>
    <pointer-type-def type-id='721c32d4' size-in-bits='64' id='a06445da'/>
    <pointer-type-def type-id='ee31ee44' size-in-bits='64' id='256d5229'/>
    <function-decl name='ttcme_simulate' mangled-name='ttcme_simulate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_simulate@@TTCME_1.0'>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='a06445da' name='first'/>
      <parameter type-id='b59d7dce' name='snapshots'/>
      <parameter type-id='a6370261' name='times'/>
      <parameter type-id='9c313c2d' name='seed'/>
      <parameter type-id='256d5229' name='states'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_simulate_series' mangled-name='ttcme_simulate_series' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_simulate_series@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='design'/>
      <parameter type-id='b59d7dce' name='group'/>
      <parameter type-id='b59d7dce' name='series'/>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='a06445da' name='first'/>
      <parameter type-id='9c313c2d' name='seed'/>
      <parameter type-id='256d5229' name='states'/>
      <parameter type-id='256d5229' name='observed'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/simulate_study.c' language='LANG_C11'>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <pointer-type-def type-id='82495e60' size-in-bits='64' id='a9f904ad'/>
    <function-decl name='ttcme_simulate_study' mangled-name='ttcme_simulate_study' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_simulate_study@@TTCME_1.1'>
      <parameter type-id='a9f904ad' name='data'/>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='a0eb0f08' name='duration'/>
      <parameter type-id='a0eb0f08' name='step'/>
      <parameter type-id='b59d7dce' name='repeats'/>
      <parameter type-id='95e97e5e' name='tested'/>
      <parameter type-id='a0eb0f08' name='missed'/>
      <parameter type-id='9c313c2d' name='seed'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/solvers/choice.c' language='LANG_C11'>
    <function-decl name='ttcme_solver_name' mangled-name='ttcme_solver_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_solver_name@@TTCME_1.0'>
      <parameter type-id='2d63f4eb' name='solver'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcme/transition.c' language='LANG_C11'>
    <enum-decl name='ttcme_state' id='b5c55fb9'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTCME_AWAY' value='-2'/>
      <enumerator name='TTCME_MISSING' value='-1'/>
      <enumerator name='TTCME_SUSCEPTIBLE' value='0'/>
      <enumerator name='TTCME_INFECTED' value='1'/>
      <enumerator name='TTCME_EXPOSED' value='2'/>
      <enumerator name='TTCME_RECOVERED' value='3'/>
      <enumerator name='TTCME_NEGATIVE' value='4'/>
      <enumerator name='TTCME_POSITIVE' value='5'/>
    </enum-decl>
    <typedef-decl name='ttcme_state' type-id='b5c55fb9' id='b094b83d'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <function-decl name='ttcme_transition_with_covariates' mangled-name='ttcme_transition_with_covariates' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_transition_with_covariates@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='a06445da' name='from'/>
      <parameter type-id='a06445da' name='to'/>
      <parameter type-id='a0eb0f08' name='gap'/>
      <parameter type-id='6a163614' name='o'/>
      <parameter type-id='7408d286' name='log_probability'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_transition' mangled-name='ttcme_transition' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_transition@@TTCME_1.0'>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='a06445da' name='from'/>
      <parameter type-id='a06445da' name='to'/>
      <parameter type-id='a0eb0f08' name='gap'/>
      <parameter type-id='6a163614' name='o'/>
      <parameter type-id='7408d286' name='log_probability'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_forecast_state' mangled-name='ttcme_forecast_state' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_forecast_state@@TTCME_1.1'>
      <parameter type-id='a461a7ae' name='data'/>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='a06445da' name='from'/>
      <parameter type-id='a0eb0f08' name='gap'/>
      <parameter type-id='b094b83d' name='state'/>
      <parameter type-id='6a163614' name='o'/>
      <parameter type-id='7408d286' name='probabilities'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttcme_forecast' mangled-name='ttcme_forecast' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttcme_forecast@@TTCME_1.0'>
      <parameter type-id='f822134d' name='model'/>
      <parameter type-id='272f52ec' name='network'/>
      <parameter type-id='a06445da' name='from'/>
      <parameter type-id='a0eb0f08' name='gap'/>
      <parameter type-id='6a163614' name='o'/>
      <parameter type-id='7408d286' name='infected'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
