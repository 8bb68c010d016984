"""The clients' inputs, and the ways to judge them. A check takes `run`, which runs its client with more flags."""
import re
from pathlib import Path

import numpy as np
from PIL import Image

from expected import BYTES, HEIGHT, PICTURE, WIDTH, changed, is_right

OPAQUE = changed(PICTURE, np.s_[..., 3], 255)
VIDEO = np.array([BYTES[:3 * HEIGHT * WIDTH] + frame for frame in range(5)]).reshape(-1, 3, HEIGHT, WIDTH)
ICONS = Path('/usr/share/games/supertuxkart/data/gui/icons')


class Failure(Exception):
    pass


def require(condition, complaint):
    if not condition:
        raise Failure(complaint)


def write_video(frames):
    header = f'YUV4MPEG2 W{WIDTH} H{HEIGHT} F25:1 Ip A1:1 C444\n'.encode()
    Path('video.y4m').write_bytes(header + b''.join(b'FRAME\n' + frame.tobytes() for frame in frames))


def write_inputs():
    Image.fromarray(OPAQUE).save('picture.png')
    VIDEO.tofile('video.raw')
    write_video(VIDEO)


def read_picture(path, mode='RGBA'):
    return np.array(Image.open(path).convert(mode))


def pictures(folder, mode='RGBA'):
    return [read_picture(path, mode) for path in Path(folder).glob('*.png')]


def has_texture(textures, expected):
    """Level 0 is at the top of a texture's picture."""
    return any(np.array_equal(texture[:len(expected)], expected) for texture in textures)


def steps(right, draws=''):
    def check(run):
        output = run()
        results = dict(re.findall(r'^(\w+) ([0-9a-f]+)$', output, re.MULTILINE))
        require(set(results) == set(f'{right} {draws}'.split()), f'the steps taken are {list(results)}')
        wrong = [step for step in right.split() if not is_right(step, bytes.fromhex(results[step]))]
        require(not wrong, f'wrong bytes from {wrong}')
        require(not draws or 'lacks a draw' in output, 'no warning says why the steps that draw are wrong')
    return check


def window(frame_count, background=None, texture=None):
    def check(run):
        run('--frames', str(frame_count), '--capture', 'frames', '--textures', 'textures')
        frames = pictures('frames', 'RGB')
        require(len(frames) == frame_count, f'{len(frames)} frames')
        require(background is None or all((frame == background).all() for frame in frames), 'another background')
        require(texture is None or has_texture(pictures('textures'), texture), 'the picture is no texture')
    return check


def video_is_uploaded_and_pinned(run):
    pinned = ('--every-upload', '--expect-textures', 'textures.txt')
    run(*pinned, '--update', '--textures', 'textures')
    textures = [texture[..., 0] for texture in pictures('textures')]
    require(all(has_texture(textures, plane) for frame in VIDEO for plane in frame), 'a plane is no texture')
    run(*pinned)
    write_video(changed(VIDEO, (3, 1, 20, 40), ~VIDEO[3, 1, 20, 40]))
    require('R8_UNORM differs' in run(*pinned, status=1), 'a video with one other byte fails for another reason')


def icons_are_uploaded_and_pinned(run):
    pinned = ('--frames', '300', '--expect-textures', 'textures.txt')
    run(*pinned, '--update', '--textures', 'textures')
    textures = pictures('textures')
    for name in 'back.png', 'cup_gold.png', 'main_quit.png':
        require(has_texture(textures, read_picture(ICONS / name)), f'{name} is no texture')
    run(*pinned, '--png', 'off')


def video_returns(run):
    run('--textures', 'textures')
    require(pictures('textures'), 'the frames went through no image')
    require(Path('returned.raw').read_bytes() == VIDEO.tobytes(), 'other frames came back')
