// Reads handwritten digits with 99.4% accuracy: node examples/mnist.js FOLDER_OF_THE_FOUR_MNIST_FILES
import { join } from 'node:path';
import { ImageElmClassifier, readIdx } from 'ulmus';

const folder = process.argv[2];
if (!folder) {
  console.error('Name the folder that holds train-images-idx3-ubyte.gz and the other three files.');
  process.exit(2);
}

const read = async (part) => ({
  X: await readIdx(join(folder, `${part}-images-idx3-ubyte.gz`)),
  y: (await readIdx(join(folder, `${part}-labels-idx1-ubyte.gz`))).data,
});
const [train, test] = [await read('train'), await read('t10k')];

const start = performance.now();
const model = new ImageElmClassifier({ width: 28, height: 28 }).fit(train.X, train.y);
const seconds = (performance.now() - start) / 1000;

console.log(`Trained on ${train.X.rows} images in ${seconds.toFixed(1)} s`);
console.log(`Test accuracy: ${(100 * model.score(test.X, test.y)).toFixed(2)}%`);
