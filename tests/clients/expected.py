"""What each step of the programs in programs/ must return, worked out with NumPy."""
import numpy as np

WIDTH, HEIGHT = 64, 32
BYTES = (np.arange(WIDTH * HEIGHT * 4) ** 2 % 65521).astype(np.uint8)
PICTURE = BYTES.reshape(HEIGHT, WIDTH, 4)
CLEARED = np.full_like(PICTURE, (51, 102, 153, 255))
BOX = np.s_[10:26, 20:44]


def changed(array, part, value):
    array = array.copy()
    array[part] = value
    return array


STEPS = {
    'upload': PICTURE,
    'layer': PICTURE,  # in level 1 of layer 2
    'compressed': BYTES[:WIDTH * HEIGHT],
    'zeros': np.zeros_like(PICTURE),
    'buffer_copy': BYTES[256:256 + 1024],
    'buffer_clear': changed(BYTES, np.s_[64:64 + 128], 0),
    'clear': CLEARED,
    'scissored_clear': changed(PICTURE, BOX, CLEARED[BOX]),
    'masked_clear': changed(PICTURE, np.s_[..., 1], CLEARED[..., 1]),
    'depth_clear': np.full(WIDTH * HEIGHT, 0.25, np.float32).view(np.uint8),
    'copy': changed(CLEARED, BOX, PICTURE[4:20, 8:32]),
    'resolve': CLEARED,
    'scaled_blit': PICTURE.repeat(2, axis=0).repeat(2, axis=1),
    'flipped_blit': PICTURE[::-1],
    'mipmaps': PICTURE.reshape(HEIGHT // 4, 4, WIDTH // 4, 4, 4).mean(axis=(1, 3)),  # level 2
}


def is_right(step, returned):
    """Each of the two halvings of `mipmaps` rounds by up to a half. All else is exact."""
    expected, returned = STEPS[step].ravel(), np.frombuffer(returned, np.uint8).astype(float)
    return returned.size == expected.size and np.abs(returned - expected).max() <= (1 if step == 'mipmaps' else 0)
