fs = import('fs')
check = dependency('check', required: get_option('tests'), include_type: 'system')
python = find_program('python3', required: get_option('tests'))

unit_sources = files(
  'unit/compare_test.c',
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
  'unit/table_test.c',
  'unit/timer_test.c',
  'unit/ui_test.c',
  'unit/vcd_test.c',
)

if check.found()
  unit_tests = executable('unit-tests', unit_sources, get_variable('windows_resources', []), dependencies: [program_dep, check])
  foreach source : unit_sources
    name = fs.stem(source)
    if name.endswith('_test')
      area = name.replace('_test', '')
      test(area, unit_tests, env: {'CK_RUN_CASE': area}, suite: 'unit', timeout: 1800)
    endif
  endforeach
endif

if is_windows
  executable('replay', 'wine/replay.c', windows_resources)
  subdir_done()
endif

# A test whose tool is missing (ngspice, Xvfb, arduino-builder) is skipped, unless SHARKFIN_NO_SKIPS is set.
if python.found()
  list_tests = 'import glob; print(*sorted(glob.glob("*/test_*.py")))'
  foreach file : run_command(python, '-c', 'import os, sys; os.chdir(sys.argv[1]); ' + list_tests, meson.current_source_dir(), check: true).stdout().split()
    test(
      fs.stem(file).replace('test_', ''),
      python,
      args: ['-B', '-m', 'unittest', 'discover', '--start-directory', fs.parent(file), '--pattern', fs.name(file)],
      env: {'SHARKFIN': sharkfin.full_path(), 'PYTHONPATH': meson.current_source_dir()},
      workdir: meson.current_source_dir(),
      depends: [sharkfin, window_module],
      suite: fs.parent(file),
      # The window's tests wait on real time, so they get the machine to themselves.
      is_parallel: fs.parent(file) == 'cli',
      timeout: 1800,
    )
  endforeach
endif

if runs_firmware
  executable('bare-simavr', 'bench/bare_simavr.c', dependencies: [simavr, dependency('libelf')], build_by_default: false)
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
foreach target : ['board', 'cmbl', 'image', 'isf', 'keysight', 'lecroy', 'quantity', 'raw', 'scenario', 'sigrok', 'table', 'vcd', 'workbook']
  executable(
    'fuzz-' + target,
    'fuzz' / target + '.c',
    'fuzz/fuzz.c',
    dependencies: sim_dep,
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endforeach
