"""Takes the steps of ../expected.py through wgpu, and prints what each returns."""
import wgpu

WIDTH, HEIGHT = 64, 32
PICTURE = bytes(i * i % 65521 % 256 for i in range(WIDTH * HEIGHT * 4))
COLOUR = (0.2, 0.4, 0.6, 1)
SIZE = (WIDTH, HEIGHT, 1)

adapter = wgpu.gpu.request_adapter_sync()
has_bc = 'texture-compression-bc' in adapter.features
device = adapter.request_device_sync(required_features=['texture-compression-' + ('bc' if has_bc else 'etc2')])
queue = device.queue


def new_buffer(data):
    buffer = device.create_buffer(size=len(data), usage='COPY_SRC|COPY_DST')
    queue.write_buffer(buffer, 0, data)
    return buffer


def new_texture(format='rgba8unorm', size=SIZE, usage='COPY_SRC|COPY_DST|RENDER_ATTACHMENT', **more):
    return device.create_texture(format=format, size=size, usage=usage, **more)


def upload(texture, **place):
    queue.write_texture({'texture': texture, **place}, PICTURE, {'bytes_per_row': WIDTH * 4}, SIZE)
    return texture


def download(texture, **place):
    return queue.read_texture({'texture': texture, **place}, {'bytes_per_row': WIDTH * 4}, SIZE)


def submit(record):
    encoder = device.create_command_encoder()
    record(encoder)
    queue.submit([encoder.finish()])


def clear(texture, **more):
    colour = {'view': texture.create_view(), 'load_op': 'clear', 'store_op': 'store', 'clear_value': COLOUR, **more}
    submit(lambda encoder: encoder.begin_render_pass(color_attachments=[colour]).end())
    return texture


def buffer_copy():
    source, target = new_buffer(PICTURE), new_buffer(bytes(1024))
    submit(lambda encoder: encoder.copy_buffer_to_buffer(source, 256, target, 0, 1024))
    return queue.read_buffer(target)


def buffer_clear():
    buffer = new_buffer(PICTURE)
    submit(lambda encoder: encoder.clear_buffer(buffer, 64, 128))
    return queue.read_buffer(buffer)


def layer():
    place = {'mip_level': 1, 'origin': (0, 0, 2)}
    return download(upload(new_texture(size=(2 * WIDTH, 2 * HEIGHT, 3), mip_level_count=2), **place), **place)


def compressed():
    texture = new_texture('bc3-rgba-unorm' if has_bc else 'etc2-rgba8unorm', usage='COPY_SRC|COPY_DST')
    queue.write_texture({'texture': texture}, PICTURE, {'bytes_per_row': 256}, SIZE)
    target = new_buffer(bytes(WIDTH * HEIGHT))
    layout = {'buffer': target, 'bytes_per_row': 256}
    submit(lambda encoder: encoder.copy_texture_to_buffer({'texture': texture}, layout, SIZE))
    return queue.read_buffer(target)


def copy():
    source = {'texture': upload(new_texture()), 'origin': (8, 4, 0)}
    target = {'texture': clear(new_texture()), 'origin': (20, 10, 0)}
    submit(lambda encoder: encoder.copy_texture_to_texture(source, target, (24, 16, 1)))
    return download(target['texture'])


def depth_clear():
    texture = new_texture('depth32float', usage='COPY_SRC|RENDER_ATTACHMENT')
    depth = {'view': texture.create_view(), 'depth_load_op': 'clear', 'depth_store_op': 'store',
             'depth_clear_value': 0.25}
    submit(lambda encoder: encoder.begin_render_pass(color_attachments=[], depth_stencil_attachment=depth).end())
    return download(texture)


def resolve():
    target = new_texture()
    clear(new_texture(usage='RENDER_ATTACHMENT', sample_count=4), resolve_target=target.create_view())
    return download(target)


print('upload', download(upload(new_texture())).hex())
print('zeros', download(new_texture()).hex())
print('clear', download(clear(new_texture())).hex())
for step in buffer_copy, buffer_clear, layer, compressed, copy, depth_clear, resolve:
    print(step.__name__, step().hex())
