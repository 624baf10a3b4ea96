picture = custom_target(
  output: 'icon.png',
  input: '../sharkfin.svg',
  command: ['rsvg-convert', '--width=256', '--output=@OUTPUT@', '@INPUT@'],
)
icon = custom_target(output: 'sharkfin.ico', input: picture, command: ['icotool', '--create', '--raw=@INPUT@', '--output=@OUTPUT@'])
windows_resources = import('windows').compile_resources(
  'sharkfin.rc',
  depends: icon,
  depend_files: 'sharkfin.manifest',
  include_directories: '.',
)
