# The program finds its files at ../share/sharkfin, so they go there whatever the data folder is.
data = 'share' / 'sharkfin'
install_subdir('../configs', install_dir: data)
install_subdir('../firmware', install_dir: data)
install_subdir('themes', install_dir: data / 'assets')
install_data('sharkfin.schema.json', install_dir: data / 'assets')

meson.add_install_script('package/compile-sketches', sharkfin.full_path(), get_option('prefix') / data / 'compiled')

shared = get_option('datadir')
install_data('../README.md', install_dir: shared / 'doc/sharkfin')
install_subdir('../docs', install_dir: shared / 'doc/sharkfin')
install_data('sharkfin.desktop', install_dir: shared / 'applications')
install_data('sharkfin.svg', install_dir: shared / 'icons/hicolor/scalable/apps')
install_data('completion.bash', rename: 'sharkfin', install_dir: shared / 'bash-completion/completions')

custom_target(
  'manual-page',
  output: 'sharkfin.1',
  command: [find_program('python3'), files('package/manual_page.py'), sharkfin],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)
