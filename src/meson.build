scope_sources = files(
  'draw/axes.c',
  'draw/canvas.c',
  'draw/faces.c',
  'draw/figure.c',
  'draw/flash.c',
  'draw/layout.c',
  'draw/marks.c',
  'draw/paint.c',
  'draw/panels.c',
  'draw/plot.c',
  'draw/scene.c',
  'draw/schematic.c',
  'draw/sheets.c',
  'draw/side.c',
  'draw/theme.c',
  'scope/actions.c',
  'scope/afterglow.c',
  'scope/chart_grid.c',
  'scope/chart_spectrum.c',
  'scope/columns.c',
  'scope/keys.c',
  'scope/knobs.c',
  'scope/overlay.c',
  'scope/pointer.c',
  'scope/recording.c',
  'scope/scope.c',
  'scope/show.c',
  'scope/show_save.c',
  'scope/simulation.c',
  'scope/simulation_extras.c',
  'scope/simulation_readouts.c',
  'scope/simulation_scene.c',
  'scope/simulation_trigger.c',
  'scope/sweep.c',
  'scope/timebase.c',
  'scope/timeline.c',
  'scope/vertical.c',
)

cli_sources = files(
  'cli/case.c',
  'cli/compare.c',
  'cli/conversion.c',
  'cli/design.c',
  'cli/examples.c',
  'cli/exhibit.c',
  'cli/files.c',
  'cli/inspect.c',
  'cli/load.c',
  'cli/options.c',
  'cli/out_of_memory.c',
  'cli/plan.c',
  'cli/present.c',
  'cli/proposal.c',
  'cli/report.c',
  'cli/report_json.c',
  'cli/report_make.c',
  'cli/report_parts.c',
  'cli/run.c',
  'cli/spectrum.c',
  'cli/sweep.c',
  'cli/terminal.c',
  'cli/verdict.c',
  'cli/view.c',
)

program_deps = [
  sim_dep,
  dependency('cairo', include_type: 'system'),
  dependency('fontconfig', include_type: 'system'),
]

# All of the program but main and the window, so that it is tested with no display.
program_library = static_library('program', scope_sources, cli_sources, dependencies: program_deps)
program_dep = declare_dependency(
  link_with: program_library,
  include_directories: '.',
  dependencies: program_deps,
)

main_source = files('cli/main.c')
typesetter_source = files('window/typesetter.c')
window_sources = files('window/events.c', 'window/speaker.c', 'window/window.c') + typesetter_source

window_deps = [
  dependency('sdl2', include_type: 'system'),
  dependency('SDL2_ttf', include_type: 'system'),
]
