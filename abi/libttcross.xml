<abi-corpus version='2.1' architecture='elf-amd-x86_64' soname='libttcross.so.1'>
  <elf-function-symbols>
    <elf-symbol name='ttc_abort_value' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_interpolate' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_last_error' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_maximize' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_maxvol' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_maxvol_rectangular' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_minimize' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_add_result' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_add_start' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_copy' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_create' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_destroy' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_asynchronous' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_batch_size' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_best_count' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_cache_limit' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_journal' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_max_evaluations' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_max_rank' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_max_seconds' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_max_sweeps' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_method' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_noisy' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_progress' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_seed' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_target' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_temperature' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_threads' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_options_set_tolerance' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_add_condition' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_add_linear' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_add_permutation' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_copy_space' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_create' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_create_batch' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_create_space' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_destroy' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_dims' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_evaluate' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_set_cleanup' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_set_feasible' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_set_unordered' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_set_workers' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_problem_sizes' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_best_count' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_best_index' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_best_value' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_check_evaluations' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_destroy' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_dims' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_error' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_evaluations' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_failures' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_history_count' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_history_evaluations' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_history_value' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_index' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_replayed' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_requests' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_stop' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_tt' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_result_value' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_search_ask' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_search_create' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_search_destroy' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_search_result' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_search_tell' version='TTCROSS_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_set_last_error' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_stop_name' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_add' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_copy' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_core' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_create' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_destroy' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_dims' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_dot' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_largest' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_load' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_marginals' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_norm' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_ranks' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_round' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_sample' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_save' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_sizes' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_sum' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_value' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_tt_values' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='ttc_version' version='TTCROSS_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='../../lib/ttcross/ask_tell.c' language='LANG_C11'>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <enum-decl name='ttc_direction' id='89c8b15f'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTC_MAXIMIZE' value='0'/>
      <enumerator name='TTC_MINIMIZE' value='1'/>
    </enum-decl>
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
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <typedef-decl name='__int32_t' type-id='95e97e5e' id='33f57a65'/>
    <typedef-decl name='int32_t' type-id='33f57a65' id='3ff5601b'/>
    <typedef-decl name='size_t' type-id='f0981eeb' id='b59d7dce'/>
    <typedef-decl name='ttc_direction' type-id='89c8b15f' id='3b87e523'/>
    <typedef-decl name='ttc_options' type-id='eefca47b' id='a5426fb0'/>
    <typedef-decl name='ttc_problem' type-id='1b546806' id='1e960b25'/>
    <typedef-decl name='ttc_result' type-id='c3d87866' id='6bdd3c17'/>
    <typedef-decl name='ttc_search' type-id='1193616f' id='6b1ae52e'/>
    <typedef-decl name='ttc_status' type-id='7be42f04' id='b976a760'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eeb'/>
    <qualified-type-def type-id='3ff5601b' const='yes' id='922df12b'/>
    <pointer-type-def type-id='922df12b' size-in-bits='64' id='1f526493'/>
    <qualified-type-def type-id='a5426fb0' const='yes' id='21ec6760'/>
    <pointer-type-def type-id='21ec6760' size-in-bits='64' id='b126997e'/>
    <qualified-type-def type-id='1e960b25' const='yes' id='a8cce1b5'/>
    <pointer-type-def type-id='a8cce1b5' size-in-bits='64' id='59872d4d'/>
    <qualified-type-def type-id='6bdd3c17' const='yes' id='d64dc0c7'/>
    <pointer-type-def type-id='d64dc0c7' size-in-bits='64' id='4966b517'/>
    <qualified-type-def type-id='6b1ae52e' const='yes' id='942255de'/>
    <pointer-type-def type-id='942255de' size-in-bits='64' id='260d4f1c'/>
    <pointer-type-def type-id='3ff5601b' size-in-bits='64' id='4aafb922'/>
    <pointer-type-def type-id='b59d7dce' size-in-bits='64' id='78c01427'/>
    <pointer-type-def type-id='6b1ae52e' size-in-bits='64' id='7c6ebf97'/>
    <pointer-type-def type-id='7c6ebf97' size-in-bits='64' id='9f57d687'/>
    <type-decl name='void' id='48b5725f'/>
    <class-decl name='ttc_search' is-struct='yes' visibility='default' is-declaration-only='yes' id='1193616f'/>
    <function-decl name='ttc_search_create' mangled-name='ttc_search_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_search_create@@TTCROSS_1.1'>
      <parameter type-id='59872d4d' name='p'/>
      <parameter type-id='b126997e' name='o'/>
      <parameter type-id='3b87e523' name='d'/>
      <parameter type-id='9f57d687' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_search_ask' mangled-name='ttc_search_ask' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_search_ask@@TTCROSS_1.1'>
      <parameter type-id='7c6ebf97' name='s'/>
      <parameter type-id='b59d7dce' name='wanted'/>
      <parameter type-id='4aafb922' name='indices'/>
      <parameter type-id='78c01427' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_search_tell' mangled-name='ttc_search_tell' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_search_tell@@TTCROSS_1.1'>
      <parameter type-id='7c6ebf97' name='s'/>
      <parameter type-id='1f526493' name='index'/>
      <parameter type-id='a0eb0f08' name='value'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_search_result' mangled-name='ttc_search_result' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_search_result@@TTCROSS_1.1'>
      <parameter type-id='260d4f1c' name='s'/>
      <return type-id='4966b517'/>
    </function-decl>
    <function-decl name='ttc_search_destroy' mangled-name='ttc_search_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_search_destroy@@TTCROSS_1.1'>
      <parameter type-id='7c6ebf97' name='s'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <class-decl name='ttc_options' is-struct='yes' visibility='default' is-declaration-only='yes' id='eefca47b'/>
    <class-decl name='ttc_problem' is-struct='yes' visibility='default' is-declaration-only='yes' id='1b546806'/>
    <class-decl name='ttc_result' is-struct='yes' visibility='default' is-declaration-only='yes' id='c3d87866'/>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/maxvol.c' language='LANG_C11'>
    <qualified-type-def type-id='a0eb0f08' const='yes' id='c80c3491'/>
    <pointer-type-def type-id='c80c3491' size-in-bits='64' id='a6370261'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <function-decl name='ttc_maxvol' mangled-name='ttc_maxvol' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_maxvol@@TTCROSS_1.0'>
      <parameter type-id='a6370261' name='matrix'/>
      <parameter type-id='b59d7dce' name='rows'/>
      <parameter type-id='b59d7dce' name='columns'/>
      <parameter type-id='a0eb0f08' name='bound'/>
      <parameter type-id='78c01427' name='chosen'/>
      <parameter type-id='7408d286' name='coefficients'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_maxvol_rectangular' mangled-name='ttc_maxvol_rectangular' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_maxvol_rectangular@@TTCROSS_1.0'>
      <parameter type-id='a6370261' name='matrix'/>
      <parameter type-id='b59d7dce' name='rows'/>
      <parameter type-id='b59d7dce' name='columns'/>
      <parameter type-id='a0eb0f08' name='bound'/>
      <parameter type-id='b59d7dce' name='max_count'/>
      <parameter type-id='78c01427' name='chosen'/>
      <parameter type-id='78c01427' name='count'/>
      <parameter type-id='7408d286' name='coefficients'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/problem/options.c' language='LANG_C11'>
    <enum-decl name='ttc_method' id='e8615887'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='TTC_METHOD_AUTO' value='0'/>
      <enumerator name='TTC_METHOD_GREEDY' value='1'/>
      <enumerator name='TTC_METHOD_MAXVOL' value='2'/>
    </enum-decl>
    <typedef-decl name='ttc_method' type-id='e8615887' id='c7f00cd3'/>
    <typedef-decl name='ttc_progress' type-id='a16d5d29' id='3317ee31'/>
    <pointer-type-def type-id='1a61ccfd' size-in-bits='64' id='a16d5d29'/>
    <pointer-type-def type-id='a5426fb0' size-in-bits='64' id='6fbba73b'/>
    <pointer-type-def type-id='6fbba73b' size-in-bits='64' id='f567ffc3'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <class-decl name='ttc_result' is-struct='yes' visibility='default' is-declaration-only='yes' id='c3d87867'/>
    <function-decl name='ttc_options_create' mangled-name='ttc_options_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_create@@TTCROSS_1.0'>
      <parameter type-id='f567ffc3' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_copy' mangled-name='ttc_options_copy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_copy@@TTCROSS_1.0'>
      <parameter type-id='b126997e' name='o'/>
      <parameter type-id='f567ffc3' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_destroy' mangled-name='ttc_options_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_destroy@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttc_options_set_method' mangled-name='ttc_options_set_method' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_method@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='c7f00cd3' name='m'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_max_evaluations' mangled-name='ttc_options_set_max_evaluations' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_max_evaluations@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='9c313c2d' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_tolerance' mangled-name='ttc_options_set_tolerance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_tolerance@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='a0eb0f08' name='relative'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_max_rank' mangled-name='ttc_options_set_max_rank' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_max_rank@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='b59d7dce' name='rank'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_max_sweeps' mangled-name='ttc_options_set_max_sweeps' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_max_sweeps@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_max_seconds' mangled-name='ttc_options_set_max_seconds' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_max_seconds@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='a0eb0f08' name='seconds'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_target' mangled-name='ttc_options_set_target' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_target@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='a0eb0f08' name='value'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_temperature' mangled-name='ttc_options_set_temperature' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_temperature@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='a0eb0f08' name='tau'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_seed' mangled-name='ttc_options_set_seed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_seed@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='9c313c2d' name='seed'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_cache_limit' mangled-name='ttc_options_set_cache_limit' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_cache_limit@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='b59d7dce' name='bytes'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_threads' mangled-name='ttc_options_set_threads' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_threads@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_batch_size' mangled-name='ttc_options_set_batch_size' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_batch_size@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_journal' mangled-name='ttc_options_set_journal' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_journal@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='80f4b756' name='label'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_progress' mangled-name='ttc_options_set_progress' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_progress@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='3317ee31' name='f'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_best_count' mangled-name='ttc_options_set_best_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_best_count@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_add_start' mangled-name='ttc_options_add_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_add_start@@TTCROSS_1.0'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='1f526493' name='index'/>
      <parameter type-id='b59d7dce' name='dims'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_add_result' mangled-name='ttc_options_add_result' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_add_result@@TTCROSS_1.1'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='1f526493' name='index'/>
      <parameter type-id='b59d7dce' name='dims'/>
      <parameter type-id='a0eb0f08' name='value'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_noisy' mangled-name='ttc_options_set_noisy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_noisy@@TTCROSS_1.1'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='95e97e5e' name='noisy'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_options_set_asynchronous' mangled-name='ttc_options_set_asynchronous' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_options_set_asynchronous@@TTCROSS_1.1'>
      <parameter type-id='6fbba73b' name='o'/>
      <parameter type-id='95e97e5e' name='asynchronous'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-type size-in-bits='64' id='1a61ccfd'>
      <parameter type-id='4966b517'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/problem/problem.c' language='LANG_C11'>
    <typedef-decl name='ttc_batch_objective' type-id='c1f04a88' id='8f5d940a'/>
    <typedef-decl name='ttc_objective' type-id='e9f3612b' id='4c3733e1'/>
    <typedef-decl name='ttc_predicate' type-id='064bb905' id='87a7c523'/>
    <typedef-decl name='ttc_worker_start' type-id='a748852f' id='0ea393d7'/>
    <typedef-decl name='ttc_worker_wait' type-id='7ee8c62e' id='24a8e418'/>
    <pointer-type-def type-id='c9312c4f' size-in-bits='64' id='e9f3612b'/>
    <pointer-type-def type-id='f6892bee' size-in-bits='64' id='c1f04a88'/>
    <pointer-type-def type-id='59612bd9' size-in-bits='64' id='064bb905'/>
    <pointer-type-def type-id='742cfaa4' size-in-bits='64' id='7ee8c62e'/>
    <pointer-type-def type-id='c3886c03' size-in-bits='64' id='a748852f'/>
    <pointer-type-def type-id='1e960b25' size-in-bits='64' id='87b6f88c'/>
    <pointer-type-def type-id='87b6f88c' size-in-bits='64' id='4b096d52'/>
    <pointer-type-def type-id='c5c76c9c' size-in-bits='64' id='b7f9d8e6'/>
    <function-decl name='ttc_problem_create' mangled-name='ttc_problem_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_create@@TTCROSS_1.0'>
      <parameter type-id='b59d7dce' name='dims'/>
      <parameter type-id='1f526493' name='sizes'/>
      <parameter type-id='4c3733e1' name='f'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='4b096d52' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_create_batch' mangled-name='ttc_problem_create_batch' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_create_batch@@TTCROSS_1.0'>
      <parameter type-id='b59d7dce' name='dims'/>
      <parameter type-id='1f526493' name='sizes'/>
      <parameter type-id='8f5d940a' name='f'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='4b096d52' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_create_space' mangled-name='ttc_problem_create_space' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_create_space@@TTCROSS_1.1'>
      <parameter type-id='b59d7dce' name='dims'/>
      <parameter type-id='1f526493' name='sizes'/>
      <parameter type-id='eaa32e2f' name='user'/>
      <parameter type-id='4b096d52' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_dims' mangled-name='ttc_problem_dims' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_dims@@TTCROSS_1.0'>
      <parameter type-id='59872d4d' name='p'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttc_problem_sizes' mangled-name='ttc_problem_sizes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_sizes@@TTCROSS_1.0'>
      <parameter type-id='59872d4d' name='p'/>
      <return type-id='1f526493'/>
    </function-decl>
    <function-decl name='ttc_problem_set_cleanup' mangled-name='ttc_problem_set_cleanup' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_set_cleanup@@TTCROSS_1.0'>
      <parameter type-id='87b6f88c' name='p'/>
      <parameter type-id='b7f9d8e6' name='cleanup'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_set_workers' mangled-name='ttc_problem_set_workers' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_set_workers@@TTCROSS_1.1'>
      <parameter type-id='87b6f88c' name='p'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='0ea393d7' name='start'/>
      <parameter type-id='24a8e418' name='wait'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_destroy' mangled-name='ttc_problem_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_destroy@@TTCROSS_1.0'>
      <parameter type-id='87b6f88c' name='p'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttc_problem_set_feasible' mangled-name='ttc_problem_set_feasible' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_set_feasible@@TTCROSS_1.1'>
      <parameter type-id='87b6f88c' name='p'/>
      <parameter type-id='87a7c523' name='f'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_add_linear' mangled-name='ttc_problem_add_linear' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_add_linear@@TTCROSS_1.1'>
      <parameter type-id='87b6f88c' name='p'/>
      <parameter type-id='a6370261' name='coefficients'/>
      <parameter type-id='a0eb0f08' name='low'/>
      <parameter type-id='a0eb0f08' name='high'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_add_permutation' mangled-name='ttc_problem_add_permutation' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_add_permutation@@TTCROSS_1.1'>
      <parameter type-id='87b6f88c' name='p'/>
      <parameter type-id='b59d7dce' name='first'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_add_condition' mangled-name='ttc_problem_add_condition' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_add_condition@@TTCROSS_1.1'>
      <parameter type-id='87b6f88c' name='p'/>
      <parameter type-id='b59d7dce' name='variable'/>
      <parameter type-id='b59d7dce' name='parent'/>
      <parameter type-id='3ff5601b' name='value'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_set_unordered' mangled-name='ttc_problem_set_unordered' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_set_unordered@@TTCROSS_1.1'>
      <parameter type-id='87b6f88c' name='p'/>
      <parameter type-id='b59d7dce' name='variable'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_problem_copy_space' mangled-name='ttc_problem_copy_space' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_copy_space@@TTCROSS_1.1'>
      <parameter type-id='87b6f88c' name='p'/>
      <parameter type-id='59872d4d' name='source'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_abort_value' mangled-name='ttc_abort_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_abort_value@@TTCROSS_1.0'>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttc_problem_evaluate' mangled-name='ttc_problem_evaluate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_problem_evaluate@@TTCROSS_1.0'>
      <parameter type-id='59872d4d' name='p'/>
      <parameter type-id='1f526493' name='indices'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='7408d286' name='values'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-type size-in-bits='64' id='c9312c4f'>
      <parameter type-id='1f526493'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='a0eb0f08'/>
    </function-type>
    <function-type size-in-bits='64' id='f6892bee'>
      <parameter type-id='1f526493'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
    <function-type size-in-bits='64' id='59612bd9'>
      <parameter type-id='1f526493'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
    <function-type size-in-bits='64' id='742cfaa4'>
      <parameter type-id='78c01427'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
    <function-type size-in-bits='64' id='c3886c03'>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='1f526493'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='95e97e5e'/>
    </function-type>
    <function-type size-in-bits='64' id='c5c76c9c'>
      <parameter type-id='eaa32e2f'/>
      <return type-id='48b5725f'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/problem/result.c' language='LANG_C11'>
    <class-decl name='ttc_tt' is-struct='yes' visibility='default' is-declaration-only='yes' id='ee80be1f'/>
    <function-decl name='ttc_result_destroy' mangled-name='ttc_result_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_destroy@@TTCROSS_1.0'>
      <parameter type-id='ce6e77bc' name='r'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttc_result_dims' mangled-name='ttc_result_dims' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_dims@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttc_result_value' mangled-name='ttc_result_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_value@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttc_result_index' mangled-name='ttc_result_index' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_index@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='1f526493'/>
    </function-decl>
    <function-decl name='ttc_result_stop' mangled-name='ttc_result_stop' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_stop@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='f9c641d6'/>
    </function-decl>
    <function-decl name='ttc_result_evaluations' mangled-name='ttc_result_evaluations' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_evaluations@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='9c313c2d'/>
    </function-decl>
    <function-decl name='ttc_result_requests' mangled-name='ttc_result_requests' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_requests@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='9c313c2d'/>
    </function-decl>
    <function-decl name='ttc_result_replayed' mangled-name='ttc_result_replayed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_replayed@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='9c313c2d'/>
    </function-decl>
    <function-decl name='ttc_result_failures' mangled-name='ttc_result_failures' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_failures@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='9c313c2d'/>
    </function-decl>
    <function-decl name='ttc_result_check_evaluations' mangled-name='ttc_result_check_evaluations' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_check_evaluations@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='9c313c2d'/>
    </function-decl>
    <function-decl name='ttc_result_tt' mangled-name='ttc_result_tt' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_tt@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='2ba38d0c'/>
    </function-decl>
    <function-decl name='ttc_result_error' mangled-name='ttc_result_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_error@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttc_result_best_count' mangled-name='ttc_result_best_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_best_count@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttc_result_history_count' mangled-name='ttc_result_history_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_history_count@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttc_result_best_value' mangled-name='ttc_result_best_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_best_value@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttc_result_best_index' mangled-name='ttc_result_best_index' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_best_index@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='1f526493'/>
    </function-decl>
    <function-decl name='ttc_result_history_value' mangled-name='ttc_result_history_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_history_value@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttc_result_history_evaluations' mangled-name='ttc_result_history_evaluations' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_result_history_evaluations@@TTCROSS_1.0'>
      <parameter type-id='4966b517' name='r'/>
      <parameter type-id='b59d7dce' name='i'/>
      <return type-id='9c313c2d'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/run.c' language='LANG_C11'>
    <pointer-type-def type-id='6bdd3c17' size-in-bits='64' id='ce6e77bc'/>
    <pointer-type-def type-id='ce6e77bc' size-in-bits='64' id='8de64122'/>
    <function-decl name='ttc_maximize' mangled-name='ttc_maximize' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_maximize@@TTCROSS_1.0'>
      <parameter type-id='59872d4d' name='p'/>
      <parameter type-id='b126997e' name='o'/>
      <parameter type-id='8de64122' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_minimize' mangled-name='ttc_minimize' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_minimize@@TTCROSS_1.0'>
      <parameter type-id='59872d4d' name='p'/>
      <parameter type-id='b126997e' name='o'/>
      <parameter type-id='8de64122' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_interpolate' mangled-name='ttc_interpolate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_interpolate@@TTCROSS_1.0'>
      <parameter type-id='59872d4d' name='p'/>
      <parameter type-id='b126997e' name='o'/>
      <parameter type-id='8de64122' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/status.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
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
    <typedef-decl name='ttc_stop' type-id='4cb91362' id='f9c641d6'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <function-decl name='ttc_last_error' mangled-name='ttc_last_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_last_error@@TTCROSS_1.0'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='ttc_set_last_error' mangled-name='ttc_set_last_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_set_last_error@@TTCROSS_1.0'>
      <parameter type-id='80f4b756' name='message'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttc_version' mangled-name='ttc_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_version@@TTCROSS_1.0'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='ttc_stop_name' mangled-name='ttc_stop_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_stop_name@@TTCROSS_1.0'>
      <parameter type-id='f9c641d6' name='stop'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/tt/contract.c' language='LANG_C11'>
    <typedef-decl name='__uint64_t' type-id='f0981eeb' id='8910171f'/>
    <typedef-decl name='ttc_tt' type-id='ee80be20' id='7a44e6fe'/>
    <typedef-decl name='uint64_t' type-id='8910171f' id='9c313c2d'/>
    <qualified-type-def type-id='a6370261' const='yes' id='9b369e3e'/>
    <pointer-type-def type-id='9b369e3e' size-in-bits='64' id='6afad97c'/>
    <qualified-type-def type-id='7a44e6fe' const='yes' id='4ccd966e'/>
    <pointer-type-def type-id='4ccd966e' size-in-bits='64' id='2ba38d0c'/>
    <class-decl name='ttc_tt' is-struct='yes' visibility='default' is-declaration-only='yes' id='ee80be20'/>
    <function-decl name='ttc_tt_sum' mangled-name='ttc_tt_sum' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_sum@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='6afad97c' name='weights'/>
      <parameter type-id='7408d286' name='value'/>
      <parameter type-id='7408d286' name='log_modulus'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_tt_marginals' mangled-name='ttc_tt_marginals' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_marginals@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='6afad97c' name='weights'/>
      <parameter type-id='7408d286' name='marginals'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_tt_sample' mangled-name='ttc_tt_sample' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_sample@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='9c313c2d' name='seed'/>
      <parameter type-id='4aafb922' name='indices'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_tt_dot' mangled-name='ttc_tt_dot' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_dot@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='a'/>
      <parameter type-id='2ba38d0c' name='b'/>
      <parameter type-id='7408d286' name='value'/>
      <parameter type-id='7408d286' name='log_modulus'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_tt_norm' mangled-name='ttc_tt_norm' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_norm@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='7408d286' name='value'/>
      <parameter type-id='7408d286' name='log_value'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/tt/file.c' language='LANG_C11'>
    <pointer-type-def type-id='7a44e6fe' size-in-bits='64' id='2c78ddd7'/>
    <pointer-type-def type-id='2c78ddd7' size-in-bits='64' id='ff457547'/>
    <function-decl name='ttc_tt_save' mangled-name='ttc_tt_save' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_save@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='80f4b756' name='path'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_tt_load' mangled-name='ttc_tt_load' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_load@@TTCROSS_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='ff457547' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/tt/largest.c' language='LANG_C11'>
    <function-decl name='ttc_tt_largest' mangled-name='ttc_tt_largest' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_largest@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='b59d7dce' name='width'/>
      <parameter type-id='4aafb922' name='indices'/>
      <parameter type-id='7408d286' name='values'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='../../lib/ttcross/tt/tt.c' language='LANG_C11'>
    <qualified-type-def type-id='b59d7dce' const='yes' id='d0fa5dde'/>
    <pointer-type-def type-id='d0fa5dde' size-in-bits='64' id='ee21e71c'/>
    <function-decl name='ttc_tt_create' mangled-name='ttc_tt_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_create@@TTCROSS_1.0'>
      <parameter type-id='b59d7dce' name='dims'/>
      <parameter type-id='1f526493' name='sizes'/>
      <parameter type-id='ee21e71c' name='ranks'/>
      <parameter type-id='6afad97c' name='cores'/>
      <parameter type-id='ff457547' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_tt_copy' mangled-name='ttc_tt_copy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_copy@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='ff457547' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_tt_destroy' mangled-name='ttc_tt_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_destroy@@TTCROSS_1.0'>
      <parameter type-id='2c78ddd7' name='tt'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='ttc_tt_dims' mangled-name='ttc_tt_dims' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_dims@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='ttc_tt_sizes' mangled-name='ttc_tt_sizes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_sizes@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <return type-id='1f526493'/>
    </function-decl>
    <function-decl name='ttc_tt_ranks' mangled-name='ttc_tt_ranks' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_ranks@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <return type-id='ee21e71c'/>
    </function-decl>
    <function-decl name='ttc_tt_core' mangled-name='ttc_tt_core' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_core@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='b59d7dce' name='k'/>
      <return type-id='a6370261'/>
    </function-decl>
    <function-decl name='ttc_tt_values' mangled-name='ttc_tt_values' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_values@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='1f526493' name='indices'/>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='7408d286' name='values'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_tt_value' mangled-name='ttc_tt_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_value@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='1f526493' name='index'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='ttc_tt_add' mangled-name='ttc_tt_add' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_add@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='a'/>
      <parameter type-id='a0eb0f08' name='factor'/>
      <parameter type-id='2ba38d0c' name='b'/>
      <parameter type-id='ff457547' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
    <function-decl name='ttc_tt_round' mangled-name='ttc_tt_round' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_tt_round@@TTCROSS_1.0'>
      <parameter type-id='2ba38d0c' name='tt'/>
      <parameter type-id='a0eb0f08' name='tolerance'/>
      <parameter type-id='b59d7dce' name='max_rank'/>
      <parameter type-id='ff457547' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
