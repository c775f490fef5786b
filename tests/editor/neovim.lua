-- Edits a signature of several files in Neovim, which has been started with the set-up of the manual.
local function wait(problem, holds)
  assert(vim.wait(60000, holds), problem)
end

local function expect(codes)
  local function shown()
    local all = vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(0))
    table.sort(all)
    return table.concat(all, " ")
  end
  vim.wait(60000, function() return shown() == codes end)
  assert(shown() == codes, "diagnostics: " .. shown())
end

local function column(line, text)
  return vim.fn.getline(line):find(text, 1, true) - 1
end

local function request(method, params)
  local _, response = next(vim.lsp.buf_request_sync(0, method, params, 60000))
  return response.result, response.error or response.err
end

local function ask(method, line, text, shift)
  vim.api.nvim_win_set_cursor(0, { line, column(line, text) + (shift or 0) })
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.range = { start = params.position, ["end"] = params.position }
  return request("textDocument/" .. method, params)
end

local function navigating(folder)
  local hover = ask("hover", 3, "bvadd").contents.value
  assert(hover:find("(-> (BitVec n) (BitVec n) (BitVec n))", 1, true) and hover:find("eo::nil"), hover)
  hover = ask("hover", 10, "$len").contents.value
  assert(hover:find("The number of disjuncts."), "a hover after a refused declaration: " .. hover)
  local place, base = ask("definition", 3, "bvsub"), vim.fn.resolve(folder) .. "/lint/base.eo"
  assert(vim.uri_to_fname(place.uri) == base, place.uri)
  assert(vim.fn.readfile(base)[place.range.start.line + 1]:find("const bvsub"))
  local labels = vim.tbl_map(function(it) return it.label end, ask("completion", 3, "bvsub", 2))
  assert(table.concat(labels, " ") == "bvadd bvneg bvsub", vim.inspect(labels))
end

local function highlighting(client)
  local types = client.server_capabilities.semanticTokensProvider.legend.tokenTypes
  local data, line, start, found = ask("semanticTokens/full", 1, "(").data, 1, 0, {}
  for at = 1, #data, 5 do
    line, start = line + data[at], (data[at] == 0 and start or 0) + data[at + 1]
    local text = vim.fn.getline(line)
    local from, to = vim.str_byteindex(text, start, true), vim.str_byteindex(text, start + data[at + 2], true)
    found[text:sub(from + 1, to)] = types[data[at + 3] + 1]
  end
  for text, type in pairs({
    ["declare-rule"] = "keyword", swap = "method", BitVec = "type", ["|𝔸|"] = "parameter",
    bvneg = "enumMember", ["$len"] = "function", ["eo::add"] = "macro", [":args"] = "property",
    ["; The number of disjuncts."] = "comment", ["|one"] = "enumMember", ["more|"] = "enumMember",
  }) do
    assert(found[text] == type, text .. " is highlighted as " .. tostring(found[text]))
  end
  if vim.lsp.semantic_tokens then
    wait("Neovim shows no colours", function()
      local token = (vim.lsp.semantic_tokens.get_at_pos(0, 2, column(3, "bvneg")) or {})[1]
      return token and token.type == "enumMember"
    end)
  end
end

local function evaluating()
  local shown = ""
  vim.lsp.handlers["window/showMessage"] = function(_, message) shown = message.message end
  vim.cmd("Evaluate ($len (or true false))")
  wait("nothing is evaluated", function() return shown ~= "" end)
  assert(shown:find("value: 2\ntype: Int\n", 1, true) and shown:find("\n    ($len false) = 0", 1, true), shown)

  local command = ask("codeAction", 10, "$len")[1].command
  assert(request("workspace/executeCommand", command).value == "1")
  local function evaluate(...)
    return request("workspace/executeCommand", { command = command.command, arguments = { command.arguments[1], ... } })
  end
  local long = "($len (eo::list_repeat or true 50))"
  local rest = evaluate(long, evaluate(long).omitted[1]).steps
  assert(rest[1].result == "10" and rest[11].call == "($len false)", vim.inspect(rest))
  local stuck = evaluate("($len true)")
  assert(stuck.isStuck and #stuck.steps[1].missed == 2, stuck.text)
  assert(select(2, evaluate("(nope)")).message:find("nope") and select(2, evaluate(long, { 7 })))
end

local function mending()
  vim.lsp.util.apply_workspace_edit(ask("codeAction", 4, ":right")[1].edit, "utf-16")
  expect("ill-typed unknown-symbol")
  vim.fn.setline(2, "(declare-rule swap ((n Int) (x (BitVec n)) (y (BitVec n))) :args (x y)")
  vim.fn.setline(5, "")
  expect("")
end

-- A file that does not include what it uses.
local function as_a_part(folder)
  vim.fn.writefile({ '(include "lint/base.eo")', '(include "part.txt")' }, folder .. "/top.eo")
  vim.fn.writefile({ "(define d () (not 1))" }, folder .. "/part.txt")
  vim.cmd("edit! " .. vim.fn.fnameescape(folder .. "/part.txt"))
  local status
  local id = (vim.lsp.start or vim.lsp.start_client)({
    name = "with a root",
    cmd = { "eoscope", "lsp", "--root", folder .. "/top.eo" },
    on_exit = function(code) status = code end,
  })
  vim.lsp.buf_attach_client(0, id)
  expect("ill-typed")
  vim.lsp.stop_client(id)
  assert(vim.wait(60000, function() return status ~= nil end) and status == 0, "the server's exit status")
end

local function test()
  local folder = vim.fn.tempname() .. " é"
  for _, path in ipairs({ "/lint/base.eo", "/editor/rules.eo" }) do
    vim.fn.mkdir(vim.fn.fnamemodify(folder .. path, ":h"), "p")
    vim.fn.writefile(vim.fn.readfile("tests" .. path), folder .. path)
  end
  vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/editor/rules.eo"))
  expect("ill-typed unknown-attribute unknown-symbol")
  assert(vim.diagnostic.get(0, { lnum = 2 })[1].col == column(3, "y) (bvadd"), "the column after a wide character")
  navigating(folder)
  highlighting(vim.lsp.get_client_by_id(1))
  evaluating()
  mending()
  as_a_part(folder)
end

local passed, problem = pcall(test)
io.stdout:write(passed and "neovim: ok\n" or problem .. "\n")
vim.cmd(passed and "qall!" or "cquit!")
