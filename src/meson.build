# All of the scope but its window, so that it is tested with no display.
scope_sources = files(
  'draw/axes.c',
  'draw/canvas.c',
  'draw/figure.c',
  'draw/layout.c',
  'draw/paint.c',
  'draw/panels.c',
  'draw/plot.c',
  'draw/scene.c',
  'draw/theme.c',
  'scope/chart_grid.c',
  'scope/chart_spectrum.c',
  'scope/columns.c',
  'scope/keys.c',
  'scope/overlay.c',
  'scope/recording.c',
  'scope/scope.c',
  'scope/simulation.c',
  'scope/sweep.c',
  'scope/timeline.c',
  'scope/trigger.c',
  'scope/vertical.c',
)

cli_sources = files(
  'cli/compare.c',
  'cli/conversion.c',
  'cli/design.c',
  'cli/examples.c',
  'cli/files.c',
  'cli/inspect.c',
  'cli/load.c',
  'cli/main.c',
  'cli/options.c',
  'cli/plan.c',
  'cli/proposal.c',
  'cli/report.c',
  'cli/report_json.c',
  'cli/report_make.c',
  'cli/report_parts.c',
  'cli/run.c',
  'cli/show.c',
  'cli/spectrum.c',
  'cli/sweep.c',
  'cli/terminal.c',
  'cli/verdict.c',
  'cli/view.c',
  'window/typesetter.c',
  'window/window.c',
)

scope_deps = [sim_dep, dependency('cairo', include_type: 'system')]

scope_dep = declare_dependency(
  link_with: static_library('scope', scope_sources, dependencies: scope_deps),
  include_directories: '.',
  dependencies: scope_deps,
)

window_deps = [
  dependency('sdl2', include_type: 'system'),
  dependency('SDL2_ttf', include_type: 'system'),
  dependency('fontconfig', include_type: 'system'),
]
