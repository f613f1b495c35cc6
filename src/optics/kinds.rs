//! Reads `Name(field: value)` into a struct that has a file of its own. Serde's derive would want
//! either the fields in the enum, or a second pair of brackets.

use serde::de::{DeserializeSeed, Deserializer, Error, VariantAccess, Visitor};
use serde::forward_to_deserialize_any;

/// Declares each kind's module, and an enum of them all that is read by name.
macro_rules! kinds {
    ($(#[$doc:meta])* $family:ident { $($file:ident :: $kind:ident,)* }) => {
        $(mod $file;)*

        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub(crate) enum $family {
            $($kind($file::$kind),)*
        }

        impl<'de> serde::Deserialize<'de> for $family {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                #[derive(serde::Deserialize)]
                #[serde(variant_identifier)]
                enum Name {
                    $($kind,)*
                }
                struct ByName;
                impl<'de> serde::de::Visitor<'de> for ByName {
                    type Value = $family;

                    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                        f.write_str(stringify!($family))
                    }

                    fn visit_enum<A: serde::de::EnumAccess<'de>>(
                        self,
                        input: A,
                    ) -> Result<$family, A::Error> {
                        let (name, body) = input.variant()?;
                        let body = $crate::optics::kinds::Body(body);
                        match name {
                            $(Name::$kind => serde::Deserialize::deserialize(body).map($family::$kind),)*
                        }
                    }
                }
                input.deserialize_enum(stringify!($family), &[$(stringify!($kind)),*], ByName)
            }
        }
    };
}
pub(super) use kinds;

/// What stands in a variant's brackets.
pub(super) struct Body<A>(pub A);

impl<'de, A: VariantAccess<'de>> Deserializer<'de> for Body<A> {
    type Error = A::Error;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        self.0.struct_variant(fields, visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        self.0.newtype_variant_seed(Only(visitor))
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, A::Error> {
        Err(Error::custom("a kind must be a struct"))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

/// The one unnamed field of a struct.
struct Only<V>(V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for Only<V> {
    type Value = V::Value;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<V::Value, D::Error> {
        self.0.visit_newtype_struct(input)
    }
}
