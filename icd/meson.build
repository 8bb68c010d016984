icd_sources = files(
  'core/debug_utils.c',
  'core/entry_point.c',
  'core/loader.c',
  'core/object.c',
  'core/private_data.c',
  'core/report.c',
  'core/settings.c',
  'device/extensions.c',
  'device/features.c',
  'device/format_features.c',
  'device/image_support.c',
  'device/instance.c',
  'device/physical_device.c',
  'device/properties.c',
  'inert/command.c',
  'inert/descriptor.c',
  'inert/object.c',
  'inert/pipeline.c',
)

icd_exports = files('exports.map')
icd_link_args = ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map']
# A sanitizer's run-time functions come from the program.
if get_option('b_sanitize') == 'none'
  icd_link_args += '-Wl,--no-undefined'
endif

version = meson.project_version().split('.')
icd_c_args = ['-DFERRY_VERSION_MAJOR=' + version[0], '-DFERRY_VERSION_MINOR=' + version[1],
  '-DFERRY_VERSION_PATCH=' + version[2]]
