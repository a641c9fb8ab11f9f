// A client of the bookshop. `api.d.ts` is generated from the service's OpenAPI document.

import createClient from "openapi-fetch";
import type { components, paths } from "./api.js";

export const shop = createClient<paths>({
  baseUrl: process.env.API ?? "http://127.0.0.1:3000",
  headers: { Authorization: "Bearer demo" },
});

export async function titleOf(id: number): Promise<string> {
  const { data, error } = await shop.GET("/books/{id}", { params: { path: { id } } });
  if (error?.code === "no_such_book") {
    return `There is no book ${error.params.id.toFixed()}`;
  }
  return error ? error.detail : data.title;
}

export async function order(body: components["schemas"]["NewOrder"]): Promise<string> {
  const { data, error } = await shop.POST("/orders", { body });
  if (!error) return `Order ${data.id} is ${data.state}`;
  switch (error.code) {
    case "no_such_book":
      return `There is no book ${error.params.id}`;
    case "already_ordered":
      return "You have that book already";
    case "too_many_orders":
      return `Try again in ${Math.ceil(error.params.seconds / 60)} min`;
    case "validation_failed":
      return `Check ${error.errors?.map((violation) => violation.pointer).join(", ")}`;
    case "token_missing":
    case "token_unknown":
    case "unauthorized":
      return "Please sign in";
    case "bad_request":
    case "content_too_large":
    case "unsupported_media_type":
    case "internal_server_error":
      return error.detail;
    default:
      return unexpected(error);
  }
}

/** A call to this compiles only where every code has been handled. */
function unexpected(error: never): never {
  throw new Error(`The service is newer than this client: ${JSON.stringify(error)}`);
}
