//! Reads a block of declarations: a rule's, or a `style` attribute's.

use std::borrow::Cow;

use cssparser::{
    AtRuleParser, CowRcStr, DeclarationParser, Delimiter, Parser, ParserState, QualifiedRuleParser,
    RuleBodyItemParser, RuleBodyParser, parse_important,
};

use super::property::Property;
use super::{Parsed, invalid, rest};

#[derive(Clone)]
pub(super) struct Declaration<'a> {
    pub target: Target<'a>,
    /// As it is written.
    pub value: &'a str,
    pub important: bool,
}

#[derive(Clone)]
pub(super) enum Target<'a> {
    Variable(CowRcStr<'a>),
    Property(&'static Property),
    /// The value is its shorthand's.
    Longhand(&'static Property),
}

/// Holds only what bears on figures, in the order written.
#[derive(Default)]
pub(super) struct Block<'a> {
    pub declarations: Vec<Declaration<'a>>,
    /// These are not applied.
    pub nested_rules: usize,
}

impl<'a> Block<'a> {
    pub fn parse(input: &mut Parser<'a>) -> Self {
        let mut block = Self::default();
        // A browser skips what is not a declaration, too.
        RuleBodyParser::new(input, &mut block).for_each(drop);
        block
    }
}

impl<'a> DeclarationParser<'a> for Block<'a> {
    type Declaration = ();
    type Error = ();

    fn parse_value(
        &mut self,
        name: CowRcStr<'a>,
        input: &mut Parser<'a>,
        _: &ParserState,
    ) -> Parsed<()> {
        // A brace makes it a nested rule, such as `a:hover {}`.
        let ends = Delimiter::Bang | Delimiter::CurlyBracketBlock;
        let value = input.parse_until_before(ends, |input| Ok(rest(input)))?;
        let important = input.try_parse(parse_important).is_ok();
        if !input.is_exhausted() {
            return invalid();
        }
        let mut declare = |target| self.declarations.push(Declaration { target, value, important });
        if name.starts_with("--") {
            declare(Target::Variable(name));
            return Ok(());
        }
        let mut name = Cow::from(&*name);
        if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            name.to_mut().make_ascii_lowercase();
        }
        match Property::named(&name) {
            Some(property) => declare(Target::Property(property)),
            None => Property::longhands(&name).map(Target::Longhand).for_each(declare),
        }
        Ok(())
    }
}

impl<'a> AtRuleParser<'a> for Block<'a> {
    type Prelude = ();
    type AtRule = ();
    type Error = ();

    fn parse_prelude(&mut self, _: CowRcStr<'a>, _: &mut Parser<'a>) -> Parsed<()> {
        self.nested_rules += 1;
        invalid()
    }
}

impl<'a> QualifiedRuleParser<'a> for Block<'a> {
    type Prelude = ();
    type QualifiedRule = ();
    type Error = ();

    fn parse_prelude(&mut self, input: &mut Parser<'a>) -> Parsed<()> {
        rest(input);
        Ok(())
    }

    fn parse_block(&mut self, (): (), _: &ParserState, input: &mut Parser<'a>) -> Parsed<()> {
        self.nested_rules += 1;
        rest(input);
        Ok(())
    }
}

impl<'a> RuleBodyItemParser<'a, (), ()> for Block<'a> {
    fn parse_declarations(&self) -> bool {
        true
    }

    fn parse_qualified(&self) -> bool {
        true
    }
}
