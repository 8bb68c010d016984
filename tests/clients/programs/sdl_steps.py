"""Takes the steps of ../expected.py through SDL3's GPU API, and prints what each returns."""
import ctypes
import sys

WIDTH, HEIGHT = 64, 32
PICTURE = bytes(i * i % 65521 % 256 for i in range(WIDTH * HEIGHT * 4))
COLOUR = (0.2, 0.4, 0.6, 1.0)

# From SDL_gpu.h.
INIT_VIDEO, SPIRV = 0x20, 2
RGBA8, D32, PLAIN, ARRAY, FOUR_SAMPLES = 4, 60, 0, 1, 2
SAMPLER, COLOR_TARGET, DEPTH_TARGET, VERTEX, UPLOAD, DOWNLOAD = 1, 2, 4, 1, 0, 1
LOAD_CLEAR, LOAD_NOTHING, STORE, STORE_NOTHING, RESOLVE, FLIP_VERTICAL = 1, 2, 0, 1, 2, 2
NULL = ctypes.c_void_p()

library = ctypes.CDLL(f'{sys.prefix}/lib/libSDL3.so.0')


def struct(*values):
    """The C structure with these members, of which each tuple is a structure."""
    values = [struct(*value) if isinstance(value, tuple) else value for value in values]
    types = [{int: ctypes.c_uint32, float: ctypes.c_float}.get(type(value), type(value)) for value in values]
    fields = [(f'member{i}', member) for i, member in enumerate(types)]
    return type('Struct', (ctypes.Structure,), {'_fields_': fields})(*values)


def sdl(name, *arguments):
    """Calls a function that returns a pointer, or nothing of use. A tuple is passed as a pointer to its structure."""
    function = library['SDL_' + name]
    function.restype = ctypes.c_void_p
    return ctypes.c_void_p(function(*(ctypes.byref(struct(*a)) if isinstance(a, tuple) else a for a in arguments)))


sdl('Init', INIT_VIDEO)
device = sdl('CreateGPUDevice', SPIRV, False, b'vulkan')
assert device, ctypes.string_at(sdl('GetError'))


def submit(name, *arguments):
    commands = sdl('AcquireGPUCommandBuffer', device)
    if name == 'BeginGPURenderPass':
        sdl('EndGPURenderPass', sdl(name, commands, *arguments))
    elif name.startswith(('Upload', 'Download', 'Copy')):
        copy_pass = sdl('BeginGPUCopyPass', commands)
        sdl(name, copy_pass, *arguments)
        sdl('EndGPUCopyPass', copy_pass)
    else:
        sdl(name, commands, *arguments)
    sdl('SubmitGPUCommandBuffer', commands)


def write(name, region):
    staging = sdl('CreateGPUTransferBuffer', device, (UPLOAD, len(PICTURE), 0))
    ctypes.memmove(sdl('MapGPUTransferBuffer', device, staging, False), PICTURE, len(PICTURE))
    sdl('UnmapGPUTransferBuffer', device, staging)
    submit(name, (staging, 0, 0, 0), region, False)
    return region[0]


def read(name, region, size_B):
    staging = sdl('CreateGPUTransferBuffer', device, (DOWNLOAD, size_B, 0))
    submit(name, region, (staging, 0, 0, 0))
    sdl('WaitForGPUIdle', device)
    return ctypes.string_at(sdl('MapGPUTransferBuffer', device, staging, False), size_B)


def new_texture(format=RGBA8, usage=SAMPLER | COLOR_TARGET, scale=1, layers=1, levels=1, samples=0):
    size = (WIDTH * scale, HEIGHT * scale, layers)
    return sdl('CreateGPUTexture', device, (ARRAY if layers > 1 else PLAIN, format, usage, *size, levels, samples, 0))


def upload(texture, level=0, layer=0):
    return write('UploadToGPUTexture', (texture, level, layer, 0, 0, 0, WIDTH, HEIGHT, 1))


def download(texture, level=0, layer=0, width=WIDTH, height=HEIGHT):
    return read('DownloadFromGPUTexture', (texture, level, layer, 0, 0, 0, width, height, 1), width * height * 4)


def clear(texture, store=STORE, resolved=NULL):
    submit('BeginGPURenderPass', (texture, 0, 0, COLOUR, LOAD_CLEAR, store, resolved, 0, 0, 0), 1, NULL)
    return texture


def blit(scale, flip):
    source = (upload(new_texture()), 0, 0, 0, 0, WIDTH, HEIGHT)
    target = (new_texture(scale=scale), 0, 0, 0, 0, WIDTH * scale, HEIGHT * scale)
    submit('BlitGPUTexture', (source, target, LOAD_NOTHING, COLOUR, flip, 0, 0))
    return download(target[0], width=WIDTH * scale, height=HEIGHT * scale)


def buffer_copy():
    source, target = (sdl('CreateGPUBuffer', device, (VERTEX, len(PICTURE), 0)) for _ in range(2))
    write('UploadToGPUBuffer', (source, 0, len(PICTURE)))
    submit('CopyGPUBufferToBuffer', (source, 256), (target, 0), 1024, False)
    return read('DownloadFromGPUBuffer', (target, 0, 1024), 1024)


def layer():
    return download(upload(new_texture(scale=2, layers=3, levels=2), 1, 2), 1, 2)


def copy():
    source, target = upload(new_texture()), clear(new_texture())
    submit('CopyGPUTextureToTexture', (source, 0, 0, 8, 4, 0), (target, 0, 0, 20, 10, 0), 24, 16, 1, False)
    return download(target)


def depth_clear():
    texture = new_texture(D32, DEPTH_TARGET)
    submit('BeginGPURenderPass', NULL, 0, (texture, 0.25, LOAD_CLEAR, STORE, LOAD_NOTHING, STORE_NOTHING, 0))
    return download(texture)


def resolve():
    target = new_texture()
    clear(new_texture(usage=COLOR_TARGET, samples=FOUR_SAMPLES), RESOLVE, target)
    return download(target)


def mipmaps():
    texture = upload(new_texture(levels=3))
    submit('GenerateMipmapsForGPUTexture', texture)
    return download(texture, level=2, width=WIDTH // 4, height=HEIGHT // 4)


print('upload', download(upload(new_texture())).hex())
print('clear', download(clear(new_texture())).hex())
print('scaled_blit', blit(2, 0).hex())
print('flipped_blit', blit(1, FLIP_VERTICAL).hex())
for step in buffer_copy, layer, copy, depth_clear, resolve, mipmaps:
    print(step.__name__, step().hex())
sdl('DestroyGPUDevice', device)
