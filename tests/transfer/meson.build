# What the transfer tests share. Any other test through the loader may use it too.
twins = declare_dependency(link_with: static_library('twins', 'forms.c', 'pass.c', 'twin.c', dependencies: support),
  dependencies: support)
