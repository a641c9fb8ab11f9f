// Runs the program as a host does, and checks that its type is registered or that it says it is not.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const [REGISTERED, SAYS_IT_IS_NOT] = [0, 1];
const program = new WebAssembly.Module(readFileSync(process.argv[2]));
const start = () => new WebAssembly.Instance(program).exports;

const exports = start();
if (exports.__wasm_call_ctors) {
    assert.equal(start().main(0, 0), SAYS_IT_IS_NOT);
    exports.__wasm_call_ctors();
}
assert.equal(exports.main(0, 0), REGISTERED);
assert.equal(exports.main(0, 0), REGISTERED);
