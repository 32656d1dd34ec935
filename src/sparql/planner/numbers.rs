//! Numbers of XML Schema's four numeric types, for sums, averages and sorting.

use oxigraph::model::Literal;
use oxsdatatypes::{Decimal, Double, Float, Integer};
use spareval::ExpressionTerm;

#[derive(Debug, Clone, Copy)]
pub enum Number {
    Integer(Integer),
    Decimal(Decimal),
    Float(Float),
    Double(Double),
}

/// Two numbers of one type.
enum Pair {
    Integers(Integer, Integer),
    Decimals(Decimal, Decimal),
    Floats(Float, Float),
    Doubles(Double, Double),
}

impl Number {
    pub fn of(term: &ExpressionTerm) -> Option<Self> {
        Some(match *term {
            ExpressionTerm::IntegerLiteral(number) => Self::Integer(number),
            ExpressionTerm::DecimalLiteral(number) => Self::Decimal(number),
            ExpressionTerm::FloatLiteral(number) => Self::Float(number),
            ExpressionTerm::DoubleLiteral(number) => Self::Double(number),
            _ => return None,
        })
    }

    pub fn literal(self) -> Literal {
        match self {
            Self::Integer(number) => number.into(),
            Self::Decimal(number) => number.into(),
            Self::Float(number) => number.into(),
            Self::Double(number) => number.into(),
        }
    }

    /// Returns `None` if the sum is too large.
    pub fn plus(self, other: Self) -> Option<Self> {
        Some(match self.promoted_with(other) {
            Pair::Integers(a, b) => Self::Integer(a.checked_add(b)?),
            Pair::Decimals(a, b) => Self::Decimal(a.checked_add(b)?),
            Pair::Floats(a, b) => Self::Float(a + b),
            Pair::Doubles(a, b) => Self::Double(a + b),
        })
    }

    pub fn divided_by(self, count: i64) -> Option<Self> {
        Some(match self.promoted_with(Self::Integer(count.into())) {
            Pair::Integers(a, b) => Self::Decimal(Decimal::from(a).checked_div(b)?),
            Pair::Decimals(a, b) => Self::Decimal(a.checked_div(b)?),
            Pair::Floats(a, b) => Self::Float(a / b),
            Pair::Doubles(a, b) => Self::Double(a / b),
        })
    }

    /// Returns what orders the numbers of all four types. Comparing them as SPARQL does would give
    /// no total order, since that rounds one number to the type of the other.
    pub fn sort_key(self) -> (Decimal, i64) {
        let double = self.double();
        let nearest = match self {
            Self::Integer(number) => number.into(),
            Self::Decimal(number) => number,
            Self::Float(_) | Self::Double(_) => {
                let bound = if double < Double::from(0) { Decimal::MIN } else { Decimal::MAX };
                Decimal::try_from(double).unwrap_or(bound)
            }
        };
        // This orders what is too large or too fine for a decimal. NaN comes last.
        let double = f64::from(double);
        let magnitude = double.abs().to_bits().cast_signed();
        (nearest, if double < 0.0 { -magnitude } else { magnitude })
    }

    /// Converts the number of the narrower type to the other's type, as XPath does.
    fn promoted_with(self, other: Self) -> Pair {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Pair::Integers(a, b),
            (Self::Integer(a), Self::Decimal(b)) => Pair::Decimals(a.into(), b),
            (Self::Decimal(a), Self::Integer(b)) => Pair::Decimals(a, b.into()),
            (Self::Decimal(a), Self::Decimal(b)) => Pair::Decimals(a, b),
            (Self::Double(_), _) | (_, Self::Double(_)) => {
                Pair::Doubles(self.double(), other.double())
            }
            _ => Pair::Floats(self.double().into(), other.double().into()),
        }
    }

    fn double(self) -> Double {
        match self {
            Self::Integer(number) => number.into(),
            Self::Decimal(number) => number.into(),
            Self::Float(number) => number.into(),
            Self::Double(number) => number,
        }
    }
}
