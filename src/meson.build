program_sources = files(
  'app/capture_export.c',
  'app/document.c',
  'app/export.c',
  'app/file_comparison.c',
  'app/load.c',
  'app/request.c',
  'app/scenario_export.c',
  'app/workspace.c',
  'app/workspace_save.c',
  'cli/commands/compare.c',
  'cli/commands/design.c',
  'cli/commands/examples.c',
  'cli/commands/inspect.c',
  'cli/commands/response.c',
  'cli/commands/run.c',
  'cli/commands/spectrum.c',
  'cli/commands/sweep.c',
  'cli/commands/view.c',
  'cli/job.c',
  'cli/options.c',
  'cli/reports/comparison.c',
  'cli/reports/design.c',
  'cli/reports/run_json.c',
  'cli/reports/run_sections.c',
  'cli/reports/run_text.c',
  'cli/terminal.c',
  'draw/axes.c',
  'draw/canvas.c',
  'draw/dialogs.c',
  'draw/figure.c',
  'draw/flash.c',
  'draw/fonts.c',
  'draw/layout.c',
  'draw/marks.c',
  'draw/paint.c',
  'draw/panels.c',
  'draw/plot.c',
  'draw/scene.c',
  'draw/schematic.c',
  'draw/side_panel.c',
  'draw/theme.c',
  'scope/columns.c',
  'scope/controls/actions.c',
  'scope/controls/drag.c',
  'scope/knobs.c',
  'scope/scope.c',
  'scope/timebase.c',
  'scope/trace_memory.c',
  'scope/vertical.c',
  'scope/views/capture.c',
  'scope/views/chart_response.c',
  'scope/views/chart_spectrum.c',
  'scope/views/chart_sweep.c',
  'scope/views/comparison.c',
  'scope/views/raster.c',
  'scope/views/simulation.c',
  'scope/views/simulation_extras.c',
  'scope/views/simulation_readouts.c',
  'scope/views/simulation_scene.c',
  'scope/views/simulation_trigger.c',
  'scope/views/timeline.c',
  'ui/keys.c',
  'ui/pointer.c',
)

program_deps = [
  sim_dep,
  dependency('cairo', include_type: 'system'),
  dependency('fontconfig', include_type: 'system'),
]

# All of the program but main and the window, so that it is tested with no display.
program_library = static_library('program', program_sources, dependencies: program_deps)
program_dep = declare_dependency(
  link_with: program_library,
  include_directories: '.',
  dependencies: program_deps,
)

main_source = files('cli/main.c')
ttf_text_source = files('window/ttf_text.c')
window_sources = files('window/events.c', 'window/speaker.c', 'window/window.c') + ttf_text_source

window_deps = [
  dependency('sdl2', include_type: 'system'),
  dependency('SDL2_ttf', include_type: 'system'),
]
