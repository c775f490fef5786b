-- Edits a signature of two files in Neovim, with `eoscope lsp` as its language server.
local function test()
  local folder = vim.fn.tempname() .. " é"
  vim.fn.mkdir(folder, "p")
  vim.fn.writefile(vim.fn.readfile("tests/lint/base.eo"), folder .. "/base.eo")
  vim.fn.writefile({ '(include "base.eo")', '(include "rules.eo")' }, folder .. "/top.eo")
  vim.fn.writefile({
    "(declare-rule swap ((n Int) (m Int) (x (BitVec n)) (y (BitVec m))) :args (x y)",
    "  :conclusion (eo::define ((|𝔸| true)) (= (bvsub x y) (bvadd x (bvneg y)))))",
    "(declare-const => (-> Bool Bool Bool) :right-asoc)",
  }, folder .. "/rules.eo")
  vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/rules.eo"))

  local status
  local id = vim.lsp.start_client({
    cmd = { vim.env.EOSCOPE, "lsp", "--root", folder .. "/top.eo" },
    on_exit = function(code) status = code end,
  })
  vim.lsp.buf_attach_client(0, id)

  local function expect(codes)
    local function shown()
      return table.concat(vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(0)), " ")
    end
    assert(vim.wait(60000, function() return shown() == codes end), "diagnostics: " .. shown())
  end
  local function column(line, text)
    return vim.fn.getline(line):find(text, 1, true) - 1
  end
  local function ask(method, line, text, shift)
    vim.api.nvim_win_set_cursor(0, { line, column(line, text) + (shift or 0) })
    local params = vim.lsp.util.make_position_params(0, "utf-16")
    params.range = { start = params.position, ["end"] = params.position }
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[id].result
  end

  expect("ill-typed unknown-attribute")
  assert(vim.diagnostic.get(0)[1].col == column(2, "y) (bvadd"), "the column after a wide character")

  local hover = ask("hover", 2, "bvadd").contents.value
  assert(hover:find("(-> (BitVec n) (BitVec n) (BitVec n))", 1, true) and hover:find("eo::nil"), hover)
  local place = ask("definition", 2, "bvsub")
  assert(vim.uri_to_fname(place.uri) == vim.fn.resolve(folder) .. "/base.eo", place.uri)
  assert(vim.fn.readfile(folder .. "/base.eo")[place.range.start.line + 1]:find("const bvsub"))
  local labels = vim.tbl_map(function(it) return it.label end, ask("completion", 2, "bvsub", 2))
  assert(table.concat(labels, " ") == "bvadd bvneg bvsub", vim.inspect(labels))

  vim.lsp.util.apply_workspace_edit(ask("codeAction", 3, ":right")[1].edit, "utf-16")
  expect("ill-typed")
  vim.fn.setline(1, "(declare-rule swap ((n Int) (x (BitVec n)) (y (BitVec n))) :args (x y)")
  expect("")

  vim.lsp.stop_client(id)
  assert(vim.wait(60000, function() return status ~= nil end) and status == 0, "the server's exit status")
end

local passed, problem = pcall(test)
io.stdout:write(passed and "neovim: ok\n" or problem .. "\n")
vim.cmd(passed and "qall!" or "cquit!")
