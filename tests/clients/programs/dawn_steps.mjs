// Takes the steps of ../expected.py through Dawn, and prints what each returns. Its argument is the package's index.js.
const WIDTH = 64, HEIGHT = 32, SIZE = [WIDTH, HEIGHT], ROWS = {bytesPerRow: WIDTH * 4};
const PICTURE = Uint8Array.from({length: WIDTH * HEIGHT * 4}, (_, i) => i * i % 65521);
const COLOUR = [0.2, 0.4, 0.6, 1];

const {create, globals: {GPUBufferUsage, GPUTextureUsage, GPUMapMode}} = await import(process.argv[2]);
const {COPY_SRC, COPY_DST, RENDER_ATTACHMENT} = GPUTextureUsage;
const gpu = create(['backend=vulkan']);
const adapter = await gpu.requestAdapter();
const hasBc = adapter.features.has('texture-compression-bc');
const device = await adapter.requestDevice({requiredFeatures: [`texture-compression-${hasBc ? 'bc' : 'etc2'}`]});

function submit(record) {
    const encoder = device.createCommandEncoder();
    record(encoder);
    device.queue.submit([encoder.finish()]);
}

async function read(size, copyTo) {
    const buffer = device.createBuffer({size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST});
    submit(encoder => copyTo(encoder, buffer));
    await buffer.mapAsync(GPUMapMode.READ);
    return Buffer.from(buffer.getMappedRange()).toString('hex');
}

function newBuffer() {
    const usage = GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({size: PICTURE.length, usage});
    device.queue.writeBuffer(buffer, 0, PICTURE);
    return buffer;
}

function newTexture(more) {
    return device.createTexture(
        {format: 'rgba8unorm', size: SIZE, usage: COPY_SRC | COPY_DST | RENDER_ATTACHMENT, ...more});
}

function upload(texture, place) {
    device.queue.writeTexture({texture, ...place}, PICTURE, ROWS, SIZE);
    return texture;
}

function download(texture, place, size = PICTURE.length) {
    return read(size, (encoder, buffer) => encoder.copyTextureToBuffer({texture, ...place}, {buffer, ...ROWS}, SIZE));
}

function clear(texture, more) {
    const colour = {view: texture.createView(), loadOp: 'clear', storeOp: 'store', clearValue: COLOUR, ...more};
    submit(encoder => encoder.beginRenderPass({colorAttachments: [colour]}).end());
    return texture;
}

const steps = {
    upload: () => download(upload(newTexture())),
    zeros: () => download(newTexture()),
    clear: () => download(clear(newTexture())),
    buffer_copy: () => read(1024, (encoder, target) => encoder.copyBufferToBuffer(newBuffer(), 256, target, 0, 1024)),
    buffer_clear: () => read(PICTURE.length, (encoder, target) => {
        const buffer = newBuffer();
        encoder.clearBuffer(buffer, 64, 128);
        encoder.copyBufferToBuffer(buffer, 0, target, 0, PICTURE.length);
    }),
    layer() {
        const place = {mipLevel: 1, origin: [0, 0, 2]};
        return download(upload(newTexture({size: [2 * WIDTH, 2 * HEIGHT, 3], mipLevelCount: 2}), place), place);
    },
    compressed() {
        const texture = newTexture({format: hasBc ? 'bc3-rgba-unorm' : 'etc2-rgba8unorm', usage: COPY_SRC | COPY_DST});
        return download(upload(texture), {}, WIDTH * HEIGHT);
    },
    copy() {
        const source = {texture: upload(newTexture()), origin: [8, 4]};
        const target = {texture: clear(newTexture()), origin: [20, 10]};
        submit(encoder => encoder.copyTextureToTexture(source, target, [24, 16]));
        return download(target.texture);
    },
    depth_clear() {
        const texture = newTexture({format: 'depth32float', usage: COPY_SRC | RENDER_ATTACHMENT});
        const depth = {view: texture.createView(), depthLoadOp: 'clear', depthStoreOp: 'store', depthClearValue: 0.25};
        submit(encoder => encoder.beginRenderPass({colorAttachments: [], depthStencilAttachment: depth}).end());
        return download(texture);
    },
    resolve() {
        const target = newTexture();
        clear(newTexture({usage: RENDER_ATTACHMENT, sampleCount: 4}), {resolveTarget: target.createView()});
        return download(target);
    },
};

for (const [name, step] of Object.entries(steps))
    console.log(name, await step());
device.destroy();
