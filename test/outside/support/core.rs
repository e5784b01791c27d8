// As much of `core` as the wrappers need, because rustc knows the LoongArch targets but is installed without their library.
#![feature(no_core, lang_items, rustc_attrs, decl_macro)]
#![no_core]

#[lang = "pointee_sized"]
pub trait PointeeSized {}
#[lang = "meta_sized"]
pub trait MetaSized: PointeeSized {}
#[lang = "sized"]
pub trait Sized: MetaSized {}
#[lang = "copy"]
pub trait Copy {}
impl Copy for u8 {}
impl Copy for u32 {}
impl Copy for u64 {}
impl Copy for i64 {}
impl Copy for bool {}

pub mod arch {
    #[rustc_builtin_macro]
    pub macro asm() {}
}

#[lang = "eq"]
pub trait PartialEq<Other = Self> {
    fn eq(&self, other: &Other) -> bool;
    fn ne(&self, other: &Other) -> bool;
}
impl PartialEq for u32 {
    fn eq(&self, other: &u32) -> bool { *self == *other }
    fn ne(&self, other: &u32) -> bool { *self != *other }
}
#[lang = "legacy_receiver"]
pub trait LegacyReceiver {}
impl<T: PointeeSized> LegacyReceiver for &T {}

#[lang = "shr"]
pub trait Shr<Other = Self> {
    type Output;
    fn shr(self, other: Other) -> Self::Output;
}
impl Shr for u32 {
    type Output = u32;
    fn shr(self, other: u32) -> u32 { self >> other }
}

#[lang = "bitand"]
pub trait BitAnd<Other = Self> {
    type Output;
    fn bitand(self, other: Other) -> Self::Output;
}
impl BitAnd for u32 {
    type Output = u32;
    fn bitand(self, other: u32) -> u32 { self & other }
}

#[lang = "neg"]
pub trait Neg {
    type Output;
    fn neg(self) -> Self::Output;
}
impl Neg for i64 {
    type Output = i64;
    fn neg(self) -> i64 { -self }
}
