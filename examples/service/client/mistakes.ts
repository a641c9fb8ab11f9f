// What the compiler refuses. It also fails if a marked line does compile. Nothing here is run.

import { shop } from "./shop.js";

const body = { bookId: 1, copies: 1, email: "reader@example.com" };
const { error } = await shop.POST("/orders", { body });

if (error?.code === "too_many_orders") {
  error.params.seconds satisfies number;
  // @ts-expect-error: `seconds` is a number.
  error.params.seconds satisfies string;
  // @ts-expect-error: `id` is a parameter of `no_such_book`.
  error.params.id;
}

// @ts-expect-error: only some of the codes have `seconds`.
error?.params.seconds;

// @ts-expect-error: the service has this code, but this endpoint does not.
error?.code === "out_of_print";
