vulkan_loader = dependency('vulkan')

# It takes the format table alone from the driver's sources, so that clients build without the engine.
client = declare_dependency(
  link_with: static_library('client', 'client.c', 'error.c', 'resource.c', '../../formats/format.c',
    include_directories: root, dependencies: vulkan_loader),
  include_directories: root,
  dependencies: vulkan_loader)
