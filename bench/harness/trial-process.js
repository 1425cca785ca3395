// The process of one JavaScript trial.
import { info } from 'ulmus';
import { addon } from '#lib/linalg/addon';

const instructions = process.env.ULMUS_BENCH_INSTRUCTIONS;
if (instructions) addon().selectInstructionSet(instructions);

const [moduleUrl, name, args] = process.argv.slice(2);
const result = await (await import(moduleUrl))[name](...JSON.parse(args));
console.log(JSON.stringify({ core: info().core, ...result }));
