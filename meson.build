project(
  'sharkfin',
  'c',
  version: '0.1.0',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-D_DEFAULT_SOURCE',
  '-DSHARKFIN_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wformat=2',
    # Fused multiply-adds would make the last digit of a result depend on the processor.
    '-ffp-contract=off',
  ),
  language: 'c',
)

subdir('sim')
subdir('src')

sharkfin = executable('sharkfin', cli_sources, dependencies: [scope_dep, window_deps])

subdir('tests')
