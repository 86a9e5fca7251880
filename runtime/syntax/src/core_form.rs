//! The *core forms*: the keywords that the expander itself implements, and that the library
//! `(caper core syntax)` exports. Every other keyword is a macro, or is added by an extension.

/// How a form is written, for the errors that say so.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub keyword: &'static str,
    /// For an auxiliary keyword, this shows where it belongs.
    pub usage: &'static str,
}

macro_rules! core_forms {
    ($($variant:ident $name:literal $usage:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum CoreForm {
            $($variant,)*
        }

        impl CoreForm {
            pub const ALL: &[CoreForm] = &[$(CoreForm::$variant,)*];

            pub fn name(self) -> &'static str {
                Shape::from(self).keyword
            }
        }

        impl From<CoreForm> for Shape {
            fn from(core: CoreForm) -> Shape {
                match core {
                    $(CoreForm::$variant => Shape { keyword: $name, usage: $usage },)*
                }
            }
        }
    };
}

core_forms! {
    And "and" "(and test ...)",
    Arrow "=>" "(cond (test => receiver) ...)",
    Begin "begin" "(begin form ...)",
    Case "case" "(case key ((datum ...) expression ...) ... [(else expression ...)])",
    CaseLambda "case-lambda" "(case-lambda ((parameter ...) body ...) ...)",
    CompiledProgram "%compiled-program" "(%compiled-program)",
    Cond "cond" "(cond (test expression ...) ... [(else expression ...)])",
    CondExpand "cond-expand" "(cond-expand (requirement form ...) ... [(else form ...)])",
    Define "define" "(define name value) or (define (name parameter ...) body ...)",
    DefineMacro "define-macro" "(define-macro (name parameter ...) body ...)",
    DefineMutable "define-mutable" "(define-mutable name value)",
    DefineRecordType "define-record-type"
        "(define-record-type name (maker field ...) predicate (field accessor [modifier]) ...)",
    DefineShared "define-shared" "(define-shared name value)",
    DefineSyntax "define-syntax" "(define-syntax name (syntax-rules ...))",
    Do "do" "(do ((name start [step]) ...) (test result ...) command ...)",
    Ellipsis "..." "(syntax-rules () ((_ item ...) (list item ...)))",
    Else "else" "(cond (test expression ...) ... (else expression ...))",
    Features "%features" "(%features)",
    If "if" "(if test consequent [alternative])",
    Include "include" "(include \"file\" ...)",
    IncludeCi "include-ci" "(include-ci \"file\" ...)",
    Lambda "lambda" "(lambda (parameter ...) body ...)",
    Let "let" "(let [name] ((variable value) ...) body ...)",
    LetStar "let*" "(let* ((variable value) ...) body ...)",
    LetSyntax "let-syntax" "(let-syntax ((name (syntax-rules ...)) ...) body ...)",
    Letrec "letrec" "(letrec ((variable value) ...) body ...)",
    LetrecStar "letrec*" "(letrec* ((variable value) ...) body ...)",
    LetrecSyntax "letrec-syntax" "(letrec-syntax ((name (syntax-rules ...)) ...) body ...)",
    NamedLambda "named-lambda" "(named-lambda (name parameter ...) body ...)",
    NamedSyntaxLambda "named-syntax-lambda"
        "(named-syntax-lambda (name form environment) body ...)",
    Or "or" "(or test ...)",
    Quasiquote "quasiquote" "(quasiquote template)",
    Quote "quote" "(quote datum)",
    Set "set!" "(set! variable value)",
    SyntaxError "syntax-error" "(syntax-error \"message\" form ...)",
    SyntaxLambda "syntax-lambda" "(syntax-lambda (form environment) body ...)",
    SyntaxRules "syntax-rules"
        "(define-syntax name (syntax-rules (literal ...) (pattern template) ...))",
    Underscore "_" "(syntax-rules () ((_ item) template))",
    Unless "unless" "(unless test expression ...)",
    Unquote "unquote" "`(datum ,expression)",
    UnquoteSplicing "unquote-splicing" "`(datum ,@expression)",
    When "when" "(when test expression ...)",
}

impl CoreForm {
    pub fn is_definition(self) -> bool {
        use CoreForm::*;
        matches!(
            self,
            Define | DefineMacro | DefineMutable | DefineRecordType | DefineShared | DefineSyntax
        )
    }

    /// Whether it has a meaning only inside another form.
    pub fn is_auxiliary(self) -> bool {
        use CoreForm::*;
        matches!(
            self,
            Arrow | Ellipsis | Else | SyntaxRules | Underscore | Unquote | UnquoteSplicing
        )
    }
}
