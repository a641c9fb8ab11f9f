// Calls a freshly started bookshop, and checks each answer.

import assert from "node:assert/strict";
import { order, shop, titleOf } from "./shop.js";

assert.equal(await titleOf(1), "Middlemarch");
assert.equal(await titleOf(99), "There is no book 99");

const wanted = { bookId: 1, copies: 1, email: "reader@example.com" };
assert.equal(await order({ ...wanted, copies: 0 }), "Check /copies");
assert.equal(await order({ ...wanted, bookId: 99 }), "There is no book 99");
assert.equal(await order(wanted), "Order 1 is pending");
assert.equal(await order(wanted), "You have that book already");
assert.equal(await order(wanted), "Try again in 1 min");

// A partial result is a success, so it comes as `data`.
const stock = await shop.GET("/stock", { params: { query: { books: "1,2" } } });
assert.equal(stock.response.status, 207);
assert.deepEqual(stock.data?.data, [{ book: 1, copies: 12 }]);
assert.equal(stock.data?.errors[0].code, "out_of_print");

console.log("Every answer was as expected");
