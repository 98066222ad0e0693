-- Edits a grammar and a diagram in Neovim, and checks what its own client makes of the server.

local PATIENCE = 60000

local function expect(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

local function open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd("edit! " .. name)
end

local function attach()
  local config = { name = "hrg", cmd = { os.getenv("HRG"), "lsp" }, root_dir = vim.fn.getcwd() }
  if vim.lsp.start then
    vim.lsp.start(config)
  else
    vim.lsp.buf_attach_client(0, vim.lsp.start_client(config))
  end
end

-- The text under the diagnostic that has these words, once there is one.
local function marked(words)
  local found
  local function arrived()
    for _, diagnostic in ipairs(vim.diagnostic.get(0)) do
      found = found or diagnostic.message:find(words, 1, true) and diagnostic
    end
    return found ~= nil
  end
  assert(vim.wait(PATIENCE, arrived, 10), "no diagnostic says " .. words)
  return vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
end

local function await_none()
  local function is_clean()
    return #vim.diagnostic.get(0) == 0
  end
  assert(vim.wait(PATIENCE, is_clean, 10), vim.inspect(vim.diagnostic.get(0)))
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE))
  return answer.result
end

local function grammar()
  open("lists.ron", {
    'Grammar(start: "Z", rules: {',
    '  "𝄞": "Z() -> List(x, y)",',
    '  "𝄞 one": "List(x, y) -> e(x, y",',
    '  "join": "List(x, y) -> List(x, z) List(z, y)",',
    "})",
  })
  attach()
  expect(marked("is not closed"), "(")
  vim.cmd([[3s/y"/y)"/]])
  expect(marked("shift/reduce conflict"), "List(x, y) -> e(x, y)")
  vim.cmd([[5s/})/}, expect: 1, flatten: ["join"])/]])
  await_none()

  vim.fn.cursor(1, 1)
  vim.fn.search("List")
  assert(ask("hover").contents.value:find("List(x, y) -> e(x, y)", 1, true))
  assert(#ask("semanticTokens/full").data > 100)
  local places = vim.lsp.util.locations_to_items(ask("definition"), "utf-16")
  expect({ #places, places[1].lnum, places[1].text:sub(places[1].col, places[1].col + 3) }, { 2, 3, "List" })
end

local function diagram()
  open("order.md", {
    "```mermaid",
    "flowchart TD",
    "  s([Start]) --> pack --> e([End])",
    "  s --> a[𝄞𝄞] --> wait[Wait 𝄞]",
    "```",
  })
  attach()
  expect(marked("leads nowhere"), "wait[Wait 𝄞]")
  vim.fn.append(4, "  wait --> pack")
  await_none()
end

local passed, failure = pcall(function()
  grammar()
  diagram()
end)
io.stdout:write(passed and "hrg lsp serves Neovim" or tostring(failure), "\n")
vim.cmd(passed and "qall!" or "cquit")
