"""Takes the steps of ../expected.py through OpenGL, and prints what each returns."""
import ctypes

from OpenGL import EGL as egl, GL as gl

WIDTH, HEIGHT = 64, 32
PICTURE = bytes(i * i % 65521 % 256 for i in range(WIDTH * HEIGHT * 4))
COLOUR = (0.2, 0.4, 0.6, 1)
RGBA = (gl.GL_RGBA, gl.GL_UNSIGNED_BYTE)
WHOLE = (0, 0, WIDTH, HEIGHT)

display = egl.eglGetDisplay(egl.EGL_DEFAULT_DISPLAY)
egl.eglInitialize(display, None, None)
egl.eglBindAPI(egl.EGL_OPENGL_API)
context = egl.eglCreateContext(display, None, egl.EGL_NO_CONTEXT, None)
egl.eglMakeCurrent(display, egl.EGL_NO_SURFACE, egl.EGL_NO_SURFACE, context)


def new_buffer(target, data):
    gl.glBindBuffer(target, gl.glGenBuffers(1))
    gl.glBufferData(target, data, gl.GL_STATIC_DRAW)


def new_texture(format=gl.GL_RGBA8, levels=1, scale=1):
    texture = gl.glGenTextures(1)
    gl.glBindTexture(gl.GL_TEXTURE_2D, texture)
    gl.glTexStorage2D(gl.GL_TEXTURE_2D, levels, format, WIDTH * scale, HEIGHT * scale)
    return texture


def new_picture(levels=1):
    texture = new_texture(levels=levels)
    gl.glTexSubImage2D(gl.GL_TEXTURE_2D, 0, *WHOLE, *RGBA, PICTURE)
    return texture


def attach(texture, level=0, target=gl.GL_FRAMEBUFFER, point=gl.GL_COLOR_ATTACHMENT0):
    gl.glBindFramebuffer(target, gl.glGenFramebuffers(1))
    gl.glFramebufferTexture(target, point, texture, level)
    return texture


def read(width=WIDTH, height=HEIGHT, format=RGBA):
    pixels = (ctypes.c_ubyte * (width * height * 4))()
    gl.glReadPixels(0, 0, width, height, *format, pixels)
    return pixels


def paint():
    gl.glClearColor(*COLOUR)
    gl.glClear(gl.GL_COLOR_BUFFER_BIT)


def blit_to(target, *box):
    attach(target, target=gl.GL_DRAW_FRAMEBUFFER)
    gl.glBlitFramebuffer(*WHOLE, *box, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)
    attach(target)


def upload():
    attach(new_picture())
    return read()


def clear():
    attach(new_texture())
    paint()
    return read()


def scissored_clear():
    attach(new_picture())
    gl.glEnable(gl.GL_SCISSOR_TEST)
    gl.glScissor(20, 10, 24, 16)
    paint()
    gl.glDisable(gl.GL_SCISSOR_TEST)
    return read()


def masked_clear():
    attach(new_picture())
    gl.glColorMask(False, True, False, False)
    paint()
    gl.glColorMask(True, True, True, True)
    return read()


def buffer_copy():
    new_buffer(gl.GL_COPY_READ_BUFFER, PICTURE)
    new_buffer(gl.GL_COPY_WRITE_BUFFER, bytes(1024))
    gl.glCopyBufferSubData(gl.GL_COPY_READ_BUFFER, gl.GL_COPY_WRITE_BUFFER, 256, 0, 1024)
    return gl.glGetBufferSubData(gl.GL_COPY_WRITE_BUFFER, 0, 1024)


def buffer_clear():
    new_buffer(gl.GL_COPY_WRITE_BUFFER, PICTURE)
    gl.glClearBufferSubData(gl.GL_COPY_WRITE_BUFFER, gl.GL_RGBA8, 64, 128, *RGBA, bytes(4))
    return gl.glGetBufferSubData(gl.GL_COPY_WRITE_BUFFER, 0, len(PICTURE))


def layer():
    texture = gl.glGenTextures(1)
    gl.glBindTexture(gl.GL_TEXTURE_2D_ARRAY, texture)
    gl.glTexStorage3D(gl.GL_TEXTURE_2D_ARRAY, 2, gl.GL_RGBA8, 2 * WIDTH, 2 * HEIGHT, 3)
    gl.glTexSubImage3D(gl.GL_TEXTURE_2D_ARRAY, 1, 0, 0, 2, WIDTH, HEIGHT, 1, *RGBA, PICTURE)
    attach(0)
    gl.glFramebufferTextureLayer(gl.GL_FRAMEBUFFER, gl.GL_COLOR_ATTACHMENT0, texture, 1, 2)
    return read()


def copy():
    target = attach(new_texture())
    paint()
    gl.glCopyImageSubData(new_picture(), gl.GL_TEXTURE_2D, 0, 8, 4, 0,
                          target, gl.GL_TEXTURE_2D, 0, 20, 10, 0, 24, 16, 1)
    return read()


def depth_clear():
    attach(new_texture(gl.GL_DEPTH_COMPONENT32F), point=gl.GL_DEPTH_ATTACHMENT)
    gl.glClearDepth(0.25)
    gl.glClear(gl.GL_DEPTH_BUFFER_BIT)
    return read(format=(gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT))


def resolve():
    samples = gl.glGenTextures(1)
    gl.glBindTexture(gl.GL_TEXTURE_2D_MULTISAMPLE, samples)
    gl.glTexStorage2DMultisample(gl.GL_TEXTURE_2D_MULTISAMPLE, 4, gl.GL_RGBA8, WIDTH, HEIGHT, True)
    attach(samples)
    paint()
    blit_to(new_texture(), *WHOLE)
    return read()


def scaled_blit():
    attach(new_picture())
    blit_to(new_texture(scale=2), 0, 0, 2 * WIDTH, 2 * HEIGHT)
    return read(2 * WIDTH, 2 * HEIGHT)


def flipped_blit():
    attach(new_picture())
    blit_to(new_texture(), 0, HEIGHT, WIDTH, 0)
    return read()


def mipmaps():
    texture = new_picture(levels=3)
    gl.glGenerateMipmap(gl.GL_TEXTURE_2D)
    attach(texture, level=2)
    return read(WIDTH // 4, HEIGHT // 4)


for step in (upload, clear, scissored_clear, buffer_copy, buffer_clear, layer, copy, depth_clear, resolve, scaled_blit,
             flipped_blit, mipmaps, masked_clear):
    print(step.__name__, bytes(step()).hex())
egl.eglMakeCurrent(display, egl.EGL_NO_SURFACE, egl.EGL_NO_SURFACE, egl.EGL_NO_CONTEXT)
egl.eglTerminate(display)
