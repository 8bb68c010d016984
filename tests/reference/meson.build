format_table = custom_target(output: 'format_table.c', capture: true,
  command: [find_program('format_table.py'), '/usr/share/vulkan/registry/vk.xml'])

reference = declare_dependency(
  link_with: static_library('reference', format_table, 'picture.c', 'texel.c', include_directories: root),
  include_directories: root,
  dependencies: cc.find_library('m'))
