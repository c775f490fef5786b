;;; Edits a signature in Emacs, which has loaded the set-up of the manual.  -*- lexical-binding: t -*-

(defun wait-for (what holds)
  (let ((tries 600))
    (while (not (funcall holds))
      (when (zerop (setq tries (1- tries))) (error "Waited in vain for %s" what))
      (accept-process-output nil 0.1))))

(defun expect-diagnostics (count)
  (wait-for (format "%d diagnostics" count)
            (lambda () (flymake-start) (= (length (flymake-diagnostics)) count))))

(defun go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(setq create-lockfiles nil)
(find-file "tests/editor/rules.eo")
;; Eglot connects after the next command, and there is no command loop here.
(run-hooks 'post-command-hook)
(wait-for "the server" #'eglot-managed-p)
(expect-diagnostics 3)

(go-to "bvadd")
(let (shown)
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
  (wait-for "a hover" (lambda () shown))
  (cl-assert (string-search "(-> (BitVec n) (BitVec n) (BitVec n))" shown) t))

(let ((place (xref-item-location (car (xref-backend-definitions 'eglot "bvadd")))))
  (cl-assert (string-suffix-p "lint/base.eo" (xref-location-group place)) t))

(forward-char 3)
(cl-assert (equal (all-completions "bva" (nth 2 (eglot-completion-at-point))) '("bvadd")) t)

(cl-assert (equal (plist-get (eunoia-evaluate "($len (or true false))") :value) "2") t)

(go-to ":right-asoc")
(cl-letf (((symbol-function 'completing-read) (lambda (_ choices &rest _) (caar choices))))
  (let ((last-nonmenu-event ?x))
    (call-interactively #'eglot-code-actions)))
(go-to ":right-assoc")
(eglot--signal-textDocument/didChange)
(expect-diagnostics 2)

(eglot-shutdown (eglot-current-server))
(princ "emacs: ok\n")
