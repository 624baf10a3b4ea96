check = dependency('check', required: get_option('tests'), include_type: 'system')
python = find_program('python3', required: get_option('tests'))

unit_sources = files(
  'unit/engine_test.c',
  'unit/main.c',
  'unit/number_test.c',
  'unit/projector_test.c',
  'unit/property_test.c',
  'unit/scenario_test.c',
  'unit/scope_test.c',
  'unit/script_test.c',
  'unit/stage.c',
  'unit/support.c',
  'unit/timer_test.c',
  'unit/vcd_test.c',
)

if check.found()
  unit_tests = executable('unit-tests', unit_sources, dependencies: [program_dep, check])
  test('unit', unit_tests, timeout: 1800)
endif

# A test whose tool is missing (ngspice, Xvfb, arduino-builder) is skipped, unless SHARKFIN_NO_SKIPS is set.
if python.found()
  foreach folder : ['cli', 'gui']
    test(
      folder,
      python,
      args: ['-B', '-m', 'unittest', 'discover', '--start-directory', folder, '--verbose'],
      env: {'SHARKFIN': sharkfin.full_path(), 'PYTHONPATH': meson.current_source_dir()},
      workdir: meson.current_source_dir(),
      depends: [sharkfin, window_module],
      timeout: 1800,
    )
  endforeach
endif

if runs_firmware
  executable('bare-simavr', 'bench/bare_simavr.c', dependencies: [simavr, libelf], build_by_default: false)
endif

executable(
  'bare-engine',
  'bench/bare_engine.c',
  dependencies: cc.find_library('m', required: false),
  build_by_default: false,
)
executable(
  'frame-times',
  'bench/frame_times.c',
  ttf_text_source,
  dependencies: [program_dep, window_deps],
  build_by_default: false,
)

# These link only with clang; tests/fuzz/run builds them.
foreach target : ['board', 'image', 'quantity', 'scenario', 'sigrok', 'table', 'vcd']
  executable(
    'fuzz-' + target,
    'fuzz' / target + '.c',
    'fuzz/fuzz.c',
    dependencies: sim_dep,
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endforeach
