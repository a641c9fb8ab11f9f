-- The requests of scripts/soak, and the check of each response against the locale files.
-- A thread has one connection, so a response answers the last request that its thread made.

-- Each Accept-Language header, and the language that it must get.
local wishes = {
  { "en", "en" }, { "de-CH, en;q=0.5", "de" }, { "es-MX", "es" },
  { "en;q=0.1, fr;q=0.9", "fr" }, { "sv", "en" },
}

local function literal(text)
  return (text:gsub("%p", "%%%0"))
end

-- A pattern for each one-line message and title of a language.
local function read_messages(language)
  local messages, last = {}, nil
  local builtin = "error-runtime/locales/" .. language
  local own = "examples/service/locales/" .. language .. ".ftl"
  for _, file in ipairs({ builtin .. "/errors.ftl", builtin .. "/rules.ftl", own }) do
    for line in io.lines(file) do
      local key, text = line:match("^([%w-]+) = (.+)")
      local title = line:match("^ +%.title = (.+)")
      if key then
        last = { detail = literal(text):gsub("%%{ %%%$%w+ %%}", '[^"]+') }
        messages[key:gsub("^api%-error%-", "")] = last
      elseif title then
        last.title = literal(title)
      end
    end
  end
  return messages
end

local messages = {}
for _, language in ipairs({ "en", "de", "es", "fr" }) do
  messages[language] = read_messages(language)
end

-- An answer has a kind, a status, and a function from the language to its body's pattern.
local function success(kind, body)
  return { kind = kind, status = 200, body = function() return literal(body) end }
end

local function problem(status, code, options)
  options = options or {}
  local function body(language, path)
    local message = messages[language][options.key or code:gsub("_", "-")]
    local errors = ""
    if options.rule then
      errors = (',"errors":%%[{"detail":"%s",%s,"code":"%s"}%%]'):format(
        messages[language]["rule-" .. options.rule].detail, options.place, options.rule)
    end
    local params = options.params and ',"params":' .. options.params or ""
    return ('{"type":"/errors/%s","title":"%s","status":%d,"detail":"%s","instance":"%s","code":"%s"%s%s'
      .. ',"request_id":"(%%d+)"}'):format(code, message.title, status, message.detail, literal(path), code, errors, params)
  end
  return { kind = code, status = status, body = body }
end

local unreachable = problem(503, "service_unavailable", { key = "backend-outage" })
local outage = problem(503, "service_outage", { params = '{"service":"warehouse","since":"[^"]+"}' })
local timeout = problem(504, "gateway_timeout")
local function order(token, body)
  return { method = "POST", path = "/orders", token = token, body = body }
end

-- Each request, and the answers that it may have.
local cases = {
  { { path = "/books/1" }, success("book", '{"id":1,"title":"Middlemarch"}') },
  { { path = "/books/99" }, problem(404, "no_such_book", { params = '{"id":99}' }) },
  { { path = "/books/abc" }, problem(400, "bad_request", { rule = "invalid", place = '"parameter":"id"' }) },
  { { path = "/nowhere" }, problem(404, "not_found") },
  { { path = "/orders" }, problem(405, "method_not_allowed") },
  { { path = "/orders/1" }, problem(401, "token_missing") },
  { { path = "/orders/1", token = "demo-fr", saved = "fr" }, problem(404, "no_such_order", { params = '{"id":1}' }) },
  { order("demo", '{"bookId":'), problem(400, "bad_request", { key = "malformed-json" }) },
  { order("demo", '{"bookId":1,"copies":1,"email":"x"}'),
    problem(422, "validation_failed", { rule = "email", place = '"pointer":"/email"' }) },
  { { path = "/books/1/stock" }, success("stock", '{"book":1,"copies":12}'), unreachable, outage, timeout },
  { { path = "/books/2/stock" }, problem(410, "out_of_print"), unreachable, outage, timeout },
}

local threads = {}

function setup(thread)
  table.insert(threads, thread)
  thread:set("sent", #threads * 1e9)
end

counts = {}
local case, language

-- The numbers of cases and of wishes have no common factor, so every pair comes up.
function request()
  sent = sent + 1
  case = cases[sent % #cases + 1]
  local asked, wish = case[1], wishes[sent % #wishes + 1]
  language = asked.saved or wish[2]
  return wrk.format(asked.method or "GET", asked.path, {
    ["Accept-Language"] = wish[1],
    ["X-Request-Id"] = ("%d"):format(sent),
    ["Authorization"] = asked.token and "Bearer " .. asked.token,
    ["Content-Type"] = asked.body and "application/json",
  }, asked.body)
end

local patterns = {}

local function is_answer(index, status, headers, body)
  local answer = case[index]
  if status ~= answer.status then return false end
  local name = sent % #cases .. language .. index
  patterns[name] = patterns[name] or "^" .. answer.body(language, case[1].path) .. "$"
  local id = body:match(patterns[name])
  if status == 200 then return id and headers["content-type"] == "application/json" end
  return tonumber(id) == sent
    and headers["x-request-id"] == id
    and headers["content-type"] == "application/problem+json"
    and headers["content-language"] == language
    and headers["vary"] == "Accept-Language"
end

function response(status, headers, body)
  local kind = "wrong"
  for index = 2, #case do
    if is_answer(index, status, headers, body) then kind = case[index].kind end
  end
  if kind == "wrong" and not counts.wrong then
    print(("wrong answer to %s in %s: %d %s"):format(case[1].path, language, status, body))
  end
  counts[kind] = (counts[kind] or 0) + 1
end

function done(summary)
  for _, thread in ipairs(threads) do
    for kind, count in pairs(thread:get("counts")) do
      print(("count %s %d"):format(kind, count))
    end
  end
  local errors = summary.errors
  print(("count socket_error %d"):format(errors.connect + errors.read + errors.write + errors.timeout))
end
