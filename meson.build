project(
  'sharkfin',
  'c',
  version: '1.1.0',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')
is_windows = host_machine.system() == 'windows'
if is_windows
  # mingw's own printf and strtod are exact, and the libraries are all static.
  system_arguments = ['-D__USE_MINGW_ANSI_STDIO=1', '-DPRINTF_DIALECT=gnu_printf', '-DPATH_SEPARATORS="/\\\\:"']
  system_arguments += ['-DXML_STATIC', '-DZIP_STATIC', '-DCAIRO_WIN32_STATIC_BUILD', '-DCJSON_HIDE_SYMBOLS', '-DCMINPACK_NO_DLL']
  system_arguments += '-Wno-float-conversion' # mingw's isnan and isfinite set it off
  add_project_link_arguments('-static', '-Wl,--stack,8388608', '-Wl,--gc-sections', language: 'c')
else
  system_arguments = ['-D_XOPEN_SOURCE=700', '-D_DEFAULT_SOURCE', '-D_DARWIN_C_SOURCE']
  system_arguments += ['-DPRINTF_DIALECT=printf', '-DPATH_SEPARATORS="/"']
endif
add_project_arguments(
  system_arguments,
  '-DSHARKFIN_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wformat=2',
    # Fused multiply-adds would make the last digit of a result depend on the processor.
    '-ffp-contract=off',
    # Complex products need not be rescued from NaN, which costs a test in each.
    '-fcx-fortran-rules',
  ),
  language: 'c',
)

subdir('sim')
subdir('src')

if is_windows
  # One file, with the window in it.
  subdir('assets/windows')
  sharkfin = executable(
    'sharkfin',
    [main_source, window_sources, windows_resources],
    dependencies: [program_dep, window_deps],
    link_args: meson.current_source_dir() / 'assets/windows/exports.def',
    win_subsystem: 'console',
  )
  subdir('tests')
  subdir_done()
endif

sharkfin = executable(
  'sharkfin',
  main_source,
  link_whole: program_library,
  dependencies: program_dep,
  export_dynamic: true,
  install: true,
  install_dir: 'bin',
)

# SDL brings in some fifty libraries, which would double the time that `run` takes. So the window
# is a module, loaded when it is wanted.
window_module = shared_module(
  'sharkfin-window',
  window_sources,
  name_prefix: '',
  name_suffix: 'so',
  link_with: sharkfin,
  dependencies: [program_dep.partial_dependency(compile_args: true, includes: true), program_deps[1], window_deps],
  install: true,
  install_dir: 'lib/sharkfin',
)

subdir('assets')
subdir('tests')
