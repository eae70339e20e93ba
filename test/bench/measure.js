// Measures one side of one row and prints the milliseconds. A process of its own keeps one model from warming up,
// or deoptimizing, the code for the next.
const [side, json] = process.argv.slice(2);
const row = JSON.parse(json);
const task = await import(`./tasks/${row.task}.js`);
console.log(JSON.stringify(await task[side](row)));
