<abi-corpus version='2.1' architecture='elf-amd-x86_64' soname='libttcross-mpi.so.1'>
  <elf-function-symbols>
    <elf-symbol name='ttc_mpi_distribute' version='TTCROSS_MPI_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='../../lib/mpi/distribute.c' language='LANG_C11'>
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
    <typedef-decl name='MPI_Comm' type-id='ede5c707' id='0013bf71'/>
    <typedef-decl name='ttc_problem' type-id='1b546806' id='1e960b25'/>
    <typedef-decl name='ttc_status' type-id='7be42f04' id='b976a760'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <qualified-type-def type-id='1e960b25' const='yes' id='a8cce1b5'/>
    <pointer-type-def type-id='a8cce1b5' size-in-bits='64' id='59872d4d'/>
    <pointer-type-def type-id='7f6f351f' size-in-bits='64' id='ede5c707'/>
    <pointer-type-def type-id='1e960b25' size-in-bits='64' id='87b6f88c'/>
    <pointer-type-def type-id='87b6f88c' size-in-bits='64' id='4b096d52'/>
    <class-decl name='ompi_communicator_t' is-struct='yes' visibility='default' is-declaration-only='yes' id='7f6f351f'/>
    <class-decl name='ttc_problem' is-struct='yes' visibility='default' is-declaration-only='yes' id='1b546806'/>
    <function-decl name='ttc_mpi_distribute' mangled-name='ttc_mpi_distribute' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='ttc_mpi_distribute@@TTCROSS_MPI_1.0'>
      <parameter type-id='59872d4d' name='local'/>
      <parameter type-id='0013bf71' name='comm'/>
      <parameter type-id='4b096d52' name='out'/>
      <return type-id='b976a760'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
